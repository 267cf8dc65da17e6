"""Regressions and design rules drawn from model tests and built ships."""
