"""Hulls from and to files: offset tables and STL."""

from shiplib.geometry.files.reading import read_hull
from shiplib.geometry.files.writing import write_offsets, write_stl

__all__ = ["read_hull", "write_offsets", "write_stl"]
