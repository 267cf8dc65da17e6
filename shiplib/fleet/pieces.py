"""What every kind of log file is opened into: names, a sample, and columns a piece at a time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import pyarrow as pa

from shiplib._tabular import Row

HEAD_LINES = 150
Piece = dict[int, pa.Array]
HeaderFinder = Callable[[list[Row]], tuple[list[str], int]]


@dataclass
class LogFile:
    """Column names and sample rows. `pieces` yields the chosen columns and the bytes they took."""

    names: list[str]
    sample: list[list[str]]
    pieces: Callable[[list[int], list[int]], Iterator[tuple[Piece, int]]]
    separator: str | None = None
    notes: tuple[str, ...] = ()
    # Lines whose cells cannot be matched to the header, filled as the pieces are read.
    misfits: list[int] | None = None


def as_columns(rows: list[list[str]], indices: list[int]) -> Piece:
    return {
        index: pa.array([cells[index] if index < len(cells) else "" for cells in rows], pa.string())
        for index in indices
    }
