"""The worked design, which is also the form that `shiplib report` fills in."""
