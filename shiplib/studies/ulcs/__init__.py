"""The ultra large container ship of Sarath (2005)."""
