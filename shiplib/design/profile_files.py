"""Operating profiles saved as tables."""

import re
from os import PathLike

import numpy as np

from shiplib._checks import one_of, warn
from shiplib._result import Floats
from shiplib._tabular import MEGABYTE, Row, Table, is_number, parse_number, read_table
from shiplib.design.profile import MAX_CONDITIONS, OperatingProfile
from shiplib.geometry.files.cells import METRES_PER_UNIT, cell, is_comment, units_named
from shiplib.water import KNOT

SPEED_UNITS = {"kn": KNOT, "m/s": 1.0, "km/h": 1 / 3.6}
_SPEED_UNIT_WORDS = {"kn": r"kn|kts?|knots?", "km/h": r"km ?h|kph", "m/s": r"m ?s|mps"}
_DRAUGHT = r"(?:draught|draft|t)"
_FORE, _AFT = r"(?:fore|fwd|forward|fp|f)", r"(?:aft|ap|a)"
# Earlier patterns win, so that "draught fore" is not taken for the mean draught.
_COLUMN_WORDS = {
    "draught_fore": rf"{_DRAUGHT} ?{_FORE}|{_FORE} {_DRAUGHT}",
    "draught_aft": rf"{_DRAUGHT} ?{_AFT}|{_AFT} {_DRAUGHT}",
    "trim": r"trim",
    "speed": r"speed|stw|^vs?|^knots",
    "draught": r"draught|draft|^tm?(?= |$)(?! h)",
    "share": r"share|time|hours|days|weight(?:ing)?|fraction|probability|per ?cent(?:age)?|^%",
}


def read_profile(
    path: str | PathLike[str],
    *,
    speed_unit: str | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> OperatingProfile:
    """Read an operating profile from CSV, text or xlsx, of up to 1 MB and 200 conditions.

    Parameters
    ----------
    path : path-like
        A table with the columns speed, draught, trim and share, in any order. Trim may be left
        out, and fore and aft draughts may stand for draught and trim. Shares may be fractions,
        per cent, hours or days. A heading may carry a unit, as in "speed_kn" or "Draught [ft]".
    speed_unit : {"kn", "m/s", "km/h"}, optional
        Needed if the heading of the speeds gives none.
    decimal : {".", ","}, optional
        The decimal mark, for a table in which 1,234 could be read either way.
    sheet, encoding : str, optional
        A workbook's sheet, and a text file's encoding.

    Returns
    -------
    OperatingProfile

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "profile.csv")
    ...     _ = file.write_text("speed_kn,draught,trim,share\\n22,10.8,0,25\\n17,9.5,0.5,75\\n")
    ...     read_profile(file).share.tolist()
    [0.25, 0.75]
    """
    one_of("speed_unit", speed_unit, (None, *SPEED_UNITS))
    one_of("decimal", decimal, (None, ".", ","))
    table = read_table(path, max_bytes=MEGABYTE, encoding=encoding, sheet=sheet)
    for note in table.notes:
        if "sheet" in note:
            warn(f"{note}; choose another with sheet=")
    header, places = _header(table)
    headings, rows = _body(table, header, places)
    mark = decimal or table.decimal_mark()

    def column(name: str) -> Floats:
        texts = [(cell(row, places[name]), row.line) for row in rows]
        return np.array([_value(table, name, text, line, mark) for text, line in texts])

    def metres(name: str) -> Floats:
        return column(name) * METRES_PER_UNIT[next(iter(units_named(headings[name])), "m")]

    if "draught_fore" in places and "draught_aft" in places:
        fore, aft = metres("draught_fore"), metres("draught_aft")
        draught, trim = (fore + aft) / 2, aft - fore
    elif re.search(r"deg|°", headings.get("trim", ""), re.IGNORECASE):
        raise ValueError(f"{table.name} gives trim as an angle; give it in metres by the stern")
    else:
        draught = metres("draught")
        trim = metres("trim") if "trim" in places else np.zeros(len(rows))
    speed = column("speed") * SPEED_UNITS[_speed_unit(table, headings["speed"], speed_unit)]
    share = column("share")
    in_percent = "%" in headings["share"] + cell(rows[0], places["share"])
    if in_percent and abs(share.sum() - 100) > 1.5 and share.max() >= 1:
        warn(f"the shares in {table.name} add up to {share.sum():g} %, and were scaled to 100 %")
    moving = speed != 0
    if moving.any() and not moving.all():
        warn(f"{table.name}: time at zero speed was left out, and the other shares scaled up")
        speed, draught, trim, share = (values[moving] for values in (speed, draught, trim, share))
    try:
        return OperatingProfile(speed=speed, draught=draught, trim=trim, share=share)
    except ValueError as error:
        raise ValueError(f"{table.name}: {error}") from None


def _words(heading: str) -> str:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading)
    return " ".join(re.findall(r"[a-z]+|%", spaced.lower()))


def _column_named(heading: str) -> str | None:
    words = _words(heading)
    found = (
        n for n, names in _COLUMN_WORDS.items() if re.search(rf"(?<!\w)(?:{names})(?!\w)", words)
    )
    return next(found, None)


def _header(table: Table) -> tuple[Row, dict[str, int]]:
    def names(row: Row) -> list[str | None]:
        return [_column_named(text) for text in row.cells]

    header = max(table.rows[:100], key=lambda row: len(set(names(row)) - {None}))
    if table.separator == " ":
        joined = re.sub(r" (?=[\[(])", "", " ".join(header.cells).lstrip("# "))
        header = Row(header.line, joined.split())
    found = names(header)
    places = {name: k for k, name in enumerate(found) if name}
    for name in places:
        if found.count(name) > 1:
            twins = [text for text, own in zip(header.cells, found, strict=True) if own == name]
            raise ValueError(f"{table.name} has several columns for {name}, {twins}; keep one")
    both_ends = "draught_fore" in places and "draught_aft" in places
    for name in ("speed", "share") if both_ends else ("speed", "draught", "share"):
        if name not in places:
            raise ValueError(
                f"{table.name} has no column for {name}; head its columns like this:"
                " speed_kn, draught, trim, share"
            )
    return header, places


def _body(table: Table, header: Row, places: dict[str, int]) -> tuple[dict[str, str], list[Row]]:
    """Each column's heading, with any row of units under it, and the rows of conditions."""
    rows = [
        row
        for row in table.rows
        if row.line > header.line and not is_comment(row) and row.cells != header.cells
    ]
    headings = {name: header.cells[k] for name, k in places.items()}
    if rows and not any(character.isdigit() for text in rows[0].cells for character in text):
        headings = {
            name: f"{text} {cell(rows[0], places[name])}" for name, text in headings.items()
        }
        rows = rows[1:]
    while rows and (
        re.match(r"total|sum\b", rows[-1].cells[0], re.IGNORECASE)
        or not any(is_number(cell(rows[-1], k)) for name, k in places.items() if name != "share")
    ):
        rows.pop()
    if not 1 <= len(rows) <= MAX_CONDITIONS:
        raise ValueError(
            f"{table.name} has {len(rows):,} conditions, but a profile holds 1 to {MAX_CONDITIONS};"
            " condense a log with read_log and profile_from_log"
        )
    for row in rows:
        if len(row.cells) > len(header.cells):
            raise ValueError(
                f"{table.name}, line {row.line} has more cells than there are headings;"
                " look for a stray separator"
            )
    return headings, rows


def _value(table: Table, name: str, text: str, line: int, decimal: str | None) -> float:
    where = f"{table.name}, line {line}, {name}"
    if name == "trim" and text in ("", "-", "–", "—"):
        return 0.0
    if not text:
        raise ValueError(f"{where}: the cell is empty; fill it in, or remove the row")
    value = parse_number(
        text.removesuffix("%").strip() if name == "share" else text, decimal, where
    )
    if value < 0 and name != "trim":
        raise ValueError(f"{where}: {text} is negative, but must be 0 or more")
    return value


def _speed_unit(table: Table, heading: str, given: str | None) -> str:
    words = _words(heading)
    named = (u for u, names in _SPEED_UNIT_WORDS.items() if re.search(rf"\b(?:{names})\b", words))
    unit = next(named, given)
    if unit is None:
        raise ValueError(
            f"{table.name} does not give the unit of its speeds; head the column speed_kn or"
            ' "speed [m/s]", or pass speed_unit="kn"'
        )
    if given not in (None, unit):
        raise ValueError(f"{table.name} heads its speeds {heading!r}, but speed_unit is {given!r}")
    return unit
