"""OpenFOAM, run as a program: finding it, writing its cases, watching it and reading its fields."""
