"""What the cells of an offset table mean, whichever way the table is laid out."""

import re
from dataclasses import dataclass, field

import numpy as np

from shiplib._result import Floats
from shiplib._tabular import Row, is_number, parse_number

MAX_POINTS = 250_000
METRES_PER_UNIT = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}

_UNIT_WORDS = {
    "m": r"m|met(?:re|er)s?",
    "cm": r"cm|centimet(?:re|er)s?",
    "mm": r"mm|millimet(?:re|er)s?",
    "ft": r"ft|feet|foot",
    "in": r"inch(?:es)?|in(?=[\])])",
}
_AXIS_WORDS = {
    "x": r"x|stations?|stn?|sta|frames?|longitudinal",
    "z": r"z|water ?lines?|wl|heights?|vertical",
    "y": r"y|half ?(?:breadth|beam|width)s?|offsets?|breadths?|hb",
}
_OUTSIDE = re.compile(r"[-–—−_.]*|nan|#?n/?a|null|none", re.IGNORECASE)
_SPREADSHEET_ERROR = re.compile(r"#(?:[A-Z/0¡]+[!?]|N/A|NV)")
_LABELLED = re.compile(
    rf"(?:(?:{_AXIS_WORDS['x']}|{_AXIS_WORDS['z']})[ .=:_]*)?(.*?\d)\s*[\[(]?(?:m|cm|mm|ft)?[\])]?"
    r"(?: ?wl)?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Offsets:
    """A grid of half-breadths in the file's own units and order. NaN marks a blank."""

    x: Floats
    z: Floats
    y: Floats
    units: dict[str, str] = field(default_factory=dict)
    heading: str = ""


@dataclass(frozen=True)
class CellReader:
    """Turns cells into numbers, naming the file and the line when it cannot."""

    name: str
    decimal: str | None

    def coordinate(self, text: str, row: Row) -> float:
        return parse_number(bare_coordinate(text), self.decimal, f"{self.name}, line {row.line}")

    def half_breadth(self, text: str, row: Row) -> float:
        return np.nan if is_outside(text) else self.coordinate(text, row)


def is_outside(text: str) -> bool:
    """Whether a cell is blank, a dash or another way of saying "no hull here"."""
    return _OUTSIDE.fullmatch(text) is not None


def bare_coordinate(text: str) -> str:
    """The number in a label such as "WL 1.5" or "z = 2 m"; any other text as it is."""
    labelled = _LABELLED.fullmatch(text) if len(text) < 60 else None
    return labelled[1] if labelled and is_number(labelled[1]) else text


def is_coordinate(text: str) -> bool:
    return is_number(bare_coordinate(text))


def axis_named(text: str) -> str | None:
    """The axis that a heading starts by naming."""
    words = re.sub(r"[-_]", " ", text.lower()).lstrip("#% ")
    named = (axis for axis, names in _AXIS_WORDS.items() if re.match(rf"(?:{names})\b", words))
    return next(named, None)


def units_named(text: str) -> list[str]:
    """The units of length that a heading or a title mentions."""
    return [
        unit
        for unit, names in _UNIT_WORDS.items()
        if re.search(rf"(?<![a-z])(?:{names})(?![a-z])", text.lower())
    ]


def is_comment(row: Row) -> bool:
    first = row.cells[0]
    return first.startswith(("#", "%", "//", "!")) and not _SPREADSHEET_ERROR.fullmatch(first)


def cell(row: Row, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""


def refuse_large(name: str, points: int) -> None:
    if points > MAX_POINTS:
        raise ValueError(
            f"{name} holds {points:,} offsets, above the limit of {MAX_POINTS:,};"
            " 200 stations by 50 waterlines describe a hull well"
        )
