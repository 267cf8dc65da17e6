"""From an offset table to half-breadths in the ship's axes."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from shiplib._checks import one_of
from shiplib._result import Floats
from shiplib.files.hulls import meanings, plausibility
from shiplib.files.hulls.cells import Offsets, prepared, replaced, units_named
from shiplib.files.hulls.grid_table import grid_offsets
from shiplib.files.hulls.long_table import long_offsets
from shiplib.files.hulls.request import Request
from shiplib.files.hulls.sections import ghs_offsets, is_ghs, listed_offsets
from shiplib.files.hulls.sheets import half_breadths_only
from shiplib.files.table.labels import Table
from shiplib.files.table.rows import detect_encoding

_SUBJECTS = {"x": "stations", "z": "waterlines", "y": "half-breadths"}


def table_offsets(
    table: Table,
    data: bytes,
    asked: Request,
    stations: str | None,
    columns: str | None,
    x: ArrayLike | None,
    z: ArrayLike | None,
) -> tuple[Floats, Floats, Floats, Request]:
    """Stations, waterlines and half-breadths [m], and the request as the headings complete it."""
    one_of("a table's bow", asked.bow, (None, "+x", "-x"))
    one_of("a table's up", asked.up, ("+z", "-z"))
    table.warn_of_sheets()
    name = asked.name
    if is_ghs(table):
        text = data.decode(detect_encoding(data, name, asked.encoding)[0], "replace")
        offsets, asked = ghs_offsets(text, asked)
    else:
        table = prepared(table)
        offsets = _offsets(table, stations, columns, x, z)
    if not (asked.units or offsets.units):
        _refuse_other_units(name, offsets.heading)
    metres = asked.metres(offsets.units)
    shares = meanings.fractions(offsets, asked, x is None, z is None)
    metres = np.array([shares.get(axis, own) for axis, own in zip("xyz", metres, strict=True)])
    if x is None and "x" not in shares:
        meanings.check_stations(name, offsets, metres[0], asked.length)
    if z is None and "z" not in shares:
        meanings.check_waterlines(name, offsets, bool(asked.units))
    runs_aft, runs_down = meanings.directions(offsets)
    if runs_aft and asked.bow is None and x is None:
        asked = replace(asked, bow="-x")
    if runs_down and asked.up == "+z" and asked.origin is None and z is None:
        raise ValueError(
            f'{name} says that its heights run downward; pass up="-z", and origin=(x, y, z) with'
            " the baseline's z in the file"
        )
    span = float(np.ptp(offsets.x) * metres[0])
    were = ""
    if "y" not in shares:
        metres[1], were = meanings.breadth_factor(
            name, offsets, metres[1], span, asked.beam, bool(asked.units)
        )

    signs = np.array([-1 if asked.bow == "-x" else 1, 1, -1 if asked.up == "-z" else 1])
    file_x, file_z, y = _tidied(name, offsets)
    along = asked.from_aft_perpendicular((file_x - asked.zero[0]) * signs[0] * metres[0])
    upward = (file_z - asked.zero[2]) * signs[2] * metres[2]
    breadth = 2 * np.nanmax(y) * metres[1]
    plausibility.check_size(name, along, upward, breadth, asked.draught, asked.length)
    up, wet = slice(None, None, signs[2]), upward <= asked.draught * (1 + 1e-9)
    plausibility.check_blanks(name, file_x, file_z[up], y[:, up], wet[up])

    places = offsets.places | {a: f"{a}=" for a, given in (("x", x), ("z", z)) if given is not None}
    found = {
        "x": f"{along.size} of them" + ", running aft" * (asked.bow == "-x"),
        "z": f"{upward.size} of them" + ", running down" * (asked.up == "-z"),
        "y": were or f"the widest is {breadth / 2:.4g} m",
    }
    for axis, subject in _SUBJECTS.items():
        unit = (
            f"times {shares[axis]:g} m" if axis in shares else asked.unit_words(axis, offsets.units)
        )
        detail = f"{places[axis]}, {unit}: {found[axis]}"
        asked.account.note(subject, "read from", detail)
    if blanks := int(np.isnan(y).sum()):
        asked.account.note("half-breadths", "assumed", f"{blanks} blanks lie outside the hull")
    if offsets.unused:
        asked.account.note("columns", "not used", ", ".join(map(repr, offsets.unused)))
    asked.account.note_table(table, offsets.lines)
    asked = replace(asked, units=offsets.units | asked.units)
    y = np.maximum(np.nan_to_num(y), 0) * metres[1]
    return along[:: signs[0]], upward[up], y[:: signs[0], up], asked


def _offsets(
    table: Table,
    stations: str | None,
    columns: str | None,
    x: ArrayLike | None,
    z: ArrayLike | None,
) -> Offsets:
    try:
        if found := long_offsets(table, columns, x, z):
            return found
        table, heights = half_breadths_only(table)
        found = grid_offsets(table, stations, x, z)
        return replace(found, unused=[*found.unused, *heights])
    except ValueError:
        if (listed := listed_offsets(table)) is None:
            raise
        return replace(listed, x=replaced("x", listed.x, x))


def _refuse_other_units(name: str, heading: str) -> None:
    named = units_named(heading)
    if named and "m" not in named:
        raise ValueError(
            f'{name} mentions {named[0]} in its heading; pass units="{named[0]}", or units="m" if'
            " its numbers are metres after all"
        )


def _tidied(name: str, offsets: Offsets) -> tuple[Floats, Floats, Floats]:
    """The grid in rising order, with exact repeats dropped."""
    y, axes = offsets.y, []
    for kind, values in (("station", offsets.x), ("waterline", offsets.z)):
        ordered, first, place = np.unique(values, return_index=True, return_inverse=True)
        differs = (np.nan_to_num(y) != np.nan_to_num(y[first][place])).any(axis=1)
        if differs.any():
            raise ValueError(
                f"{name} gives the {kind} at {values[differs][0]:g} twice, with different"
                " half-breadths; remove one, or move it a little if the hull has a step there"
            )
        if ordered.size < 2:
            raise ValueError(f"{name} has only one {kind}, too few for a hull")
        axes.append(ordered)
        y = y[first].T
    if np.nanmax(y, initial=0) <= 0:
        y = np.abs(y)  # the side on which y is negative
    for i, j in np.argwhere(y < -1e-4 * np.nanmax(y, initial=0))[:1]:
        raise ValueError(
            f"{name} has a half-breadth of {y[i, j]:g} at x = {axes[0][i]:g}, z = {axes[1][j]:g},"
            " but half-breadths cannot be negative; write 0 or - outside the hull"
        )
    if not np.nanmax(y, initial=0) > 0:
        raise ValueError(f"{name} has no half-breadth above 0")
    return axes[0], axes[1], y
