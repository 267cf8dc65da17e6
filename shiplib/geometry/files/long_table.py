"""Offset tables with one point to a row: x, z and y."""

import numpy as np

from shiplib._result import Floats
from shiplib._tabular import Row, Table, is_number
from shiplib.geometry.files.cells import (
    CellReader,
    Offsets,
    axis_named,
    cell,
    is_comment,
    is_coordinate,
    is_outside,
    refuse_large,
    units_named,
)

_RESAMPLED_WATERLINES = 81


def long_offsets(table: Table, reader: CellReader, columns: str | None) -> Offsets | None:
    """The table's offsets, or None if it is not a long table."""
    if columns is not None and sorted(str(columns)) != ["x", "y", "z"]:
        raise ValueError(f'columns is {columns!r}, but must order x, y and z, such as "xzy"')
    header, places = _named_columns(table)
    below = table.rows if header is None else [r for r in table.rows if r.line > header.line]
    rows = _data_rows(below, header)
    if header is None and columns is None and not _repeats_stations(rows):
        return None
    if not rows:
        raise ValueError(f"{table.name} has a header but no offsets")
    refuse_large(table.name, len(rows))
    if header is None or columns is not None:
        header, places = None, _unnamed_columns(table, rows, reader, columns)
    for row in rows:
        if len(row.cells) > (len(header.cells) if header else 3):
            raise ValueError(
                f"{table.name}, line {row.line} has more cells than there are columns;"
                " look for a stray separator"
            )
    x, z = (np.array([reader.coordinate(cell(r, places[a]), r) for r in rows]) for a in "xz")
    y = np.abs([reader.half_breadth(cell(row, places["y"]), row) for row in rows])
    named = {axis: units_named(header.cells[k]) for axis, k in places.items()} if header else {}
    units = {axis: found[0] for axis, found in named.items() if found}
    heading = " ".join(text for row in table.rows if row.line < rows[0].line for text in row.cells)
    return Offsets(*_gridded(table.name, x, z, y, rows), units, "" if units else heading)


def _named_columns(table: Table) -> tuple[Row | None, dict[str, int]]:
    found: tuple[Row | None, dict[str, int]] = None, {}
    for row in table.rows[:200]:
        cells = row.cells[1:] if row.cells[0] in ("#", "%") else row.cells
        if table.separator == " ":
            cells = " ".join(cells).replace(" [", "[").replace(" (", "(").split()
        if sum(map(is_number, cells)) >= 3:
            break
        # A bare letter outranks a word: "Station" may number what "x" measures.
        ranked = sorted(enumerate(cells), key=lambda item: item[1].lstrip("#% ")[1:2].isalpha())
        places = {axis_named(text): k for k, text in reversed(ranked) if not is_coordinate(text)}
        if all(axis in places for axis in "xyz"):
            found = Row(row.line, cells), {axis: places[axis] for axis in "xyz"}
    return found


def _data_rows(rows: list[Row], header: Row | None) -> list[Row]:
    """The rows from the first point to the last, without comments and repeated headers."""
    rows = [row for row in rows if not is_comment(row) and not all(map(is_outside, row.cells))]
    points = [k for k, row in enumerate(rows) if sum(map(is_coordinate, row.cells[:9])) >= 2]
    body = rows[points[0] : points[-1] + 1] if points else []
    return [row for row in body if header is None or row.cells != header.cells]


def _repeats_stations(rows: list[Row]) -> bool:
    narrow = bool(rows) and max(len(row.cells) for row in rows) == 3
    return narrow and len({row.cells[0] for row in rows}) <= len(rows) / 2


def _unnamed_columns(
    table: Table, rows: list[Row], reader: CellReader, columns: str | None
) -> dict[str, int]:
    if columns is None:
        values = np.array([[reader.half_breadth(cell(r, k), r) for k in range(3)] for r in rows])
        along = int(np.argmax(np.nan_to_num(values).max(0) - np.nan_to_num(values).min(0)))
        # Heights make a full grid with the stations. Half-breadths do not.
        stations = np.unique(values[:, along]).size
        heights = [
            k
            for k in range(3)
            if k != along
            and stations * np.unique(values[:, k]).size <= 1.5 * len(rows)
            and len(np.unique(values[:, [along, k]], axis=0)) == len(rows)
        ]
        if len(heights) != 1:
            raise ValueError(
                f"{table.name} does not show which of its three columns is which;"
                ' head them x, z and y, or pass columns="xzy" or columns="xyz"'
            )
        return {"x": along, "z": heights[0], "y": 3 - along - heights[0]}
    return {axis: columns.index(axis) for axis in "xyz"}


def _gridded(
    name: str, x: Floats, z: Floats, y: Floats, rows: list[Row]
) -> tuple[Floats, Floats, Floats]:
    stations, station = np.unique(x, return_inverse=True)
    waterlines, waterline = np.unique(z, return_inverse=True)
    if stations.size > x.size / 2:
        raise ValueError(
            f"{name} holds {x.size} points at {stations.size} different x, so they do not lie on"
            " stations; export sections, or the surface as STL"
        )
    _refuse_two_breadths(name, station * waterlines.size + waterline, y, rows)
    if waterlines.size <= 2 * np.bincount(station).max():
        refuse_large(name, stations.size * waterlines.size)
        grid = np.full((stations.size, waterlines.size), np.nan)
        np.fmax.at(grid, (station, waterline), y)
        return stations, waterlines, grid

    # Each section has heights of its own: bring them to common ones, closer near the keel.
    refuse_large(name, stations.size * _RESAMPLED_WATERLINES)
    levels = z.min() + np.ptp(z) * np.linspace(0, 1, _RESAMPLED_WATERLINES) ** 1.5
    grid = np.zeros((stations.size, levels.size))
    order = np.lexsort((y, z, station))
    for index, points in enumerate(np.split(order, np.cumsum(np.bincount(station))[:-1])):
        grid[index] = np.interp(levels, z[points], np.nan_to_num(y[points]), left=0)
    return stations, levels, grid


def _refuse_two_breadths(name: str, node: np.ndarray, y: Floats, rows: list[Row]) -> None:
    # A point on the centreline beside a wider one is a flat bottom, not a second hull.
    order = np.lexsort((y, node))
    order = order[y[order] > 0]
    clash = (np.diff(node[order]) == 0) & (np.diff(y[order]) > 1e-6 * y[order[1:]])
    if clash.any():
        first, second = order[np.argmax(clash) :][:2]
        raise ValueError(
            f"{name}, lines {rows[first].line} and {rows[second].line} give one point two"
            f" half-breadths, {y[first]:g} and {y[second]:g}; keep the outer one if it is a slip."
            " Half-breadths cannot hold a catamaran or a tunnel"
        )
