"""Three graded assignments, each on a ship that follows from the student's number."""

import hashlib
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Integral
from os import PathLike
from pathlib import Path

import numpy as np
import pandas as pd
from tqdm.auto import tqdm

from shiplib._checks import one_of
from shiplib._result import Result, quantity
from shiplib._tabular import read_table, spreadsheet_safe
from shiplib.geometry import Hull, parent_hull
from shiplib.water import KNOT, G

_MOST_STUDENTS = 2000
_NUMBER_HEADS = ("student", "student number", "student id", "student no", "number", "id")


@dataclass(frozen=True)
class StudentShip(Result):
    """An invented single-screw cargo ship, without a bulb."""

    length: float = quantity("m", "Length between perpendiculars")
    beam: float = quantity("m", "Breadth")
    draught: float = quantity("m", "Draught")
    block_coefficient: float = quantity("-", "Block coefficient")
    speed_kn: float = quantity("kn", "Design speed")
    slow_speed_kn: float = quantity("kn", "Slow-steaming speed")
    propeller_diameter: float = quantity("m", "Propeller diameter")

    def hull(self) -> Hull:
        """Its lines, from the book's parent form."""
        return parent_hull(
            length=self.length,
            beam=self.beam,
            draught=self.draught,
            block_coefficient=self.block_coefficient,
            midship_coefficient=0.98,
            lcb_percent=-1.0,
        )


def _student_key(student: int | str) -> str:
    is_number = isinstance(student, Integral) and not isinstance(student, bool)
    text = "".join(str(student).split()).upper() if is_number or isinstance(student, str) else ""
    if not text:
        raise ValueError(f"student is {student!r}, but must be a whole number or a text ID")
    # Spreadsheets drop leading zeros, and the student must still get the same ship.
    return unicodedata.normalize("NFKC", text).lstrip("0") or "0"


def student_ship(student: int | str) -> StudentShip:
    """The ship that belongs to a student: the same on every machine, for all three assignments.

    Parameters
    ----------
    student : int or str
        The student's number or ID. Case, spaces and leading zeros do not matter.

    Returns
    -------
    StudentShip
        Its particulars, and its lines through ``.hull()``. Length is 140 to 240 m, and the
        design Froude number 0.25 to 0.28.

    Examples
    --------
    >>> student_ship("0012345") == student_ship(12345) != student_ship(12346)
    True
    """
    digest = hashlib.sha256(_student_key(student).encode()).digest()
    draw = (np.frombuffer(digest, dtype="<u4") / 2**32).tolist()
    length = round(140 + 100 * draw[0], 1)
    beam = round(length / (6.3 + 0.85 * draw[1]), 1)
    draught = round(beam / (2.8 + 0.5 * draw[2]), 2)
    speed_kn = round((0.25 + 0.03 * draw[3]) * (G * length) ** 0.5 / KNOT, 1)
    return StudentShip(
        length=length,
        beam=beam,
        draught=draught,
        block_coefficient=round(0.58 + 0.05 * draw[4], 3),
        speed_kn=speed_kn,
        slow_speed_kn=round(0.8 * speed_kn, 1),
        propeller_diameter=round(0.72 * draught, 1),
    )


def worked_answers(
    assignment: int,
    students: Iterable[int | str] | str | PathLike[str],
    *,
    to: str | PathLike[str] | None = None,
) -> pd.DataFrame:
    """The lecturer's answers to an assignment, for a whole class.

    Parameters
    ----------
    assignment : {1, 2, 3}
    students : iterable, or a path
        Student numbers, or a CSV, text or xlsx file of up to 2,000. The file has one column, or a
        column headed "student", "student number" or "ID".
    to : path, optional
        Also write the table to this CSV file, which must not exist yet.

    Returns
    -------
    DataFrame
        A row for each student, and a column for each numerical task, with its unit.

    Examples
    --------
    >>> worked_answers(1, [1001, 1002]).index.tolist()
    ['1001', '1002']
    """
    from shiplib.course.worked import SOLUTIONS

    solve = SOLUTIONS[one_of("assignment", assignment, SOLUTIONS)]
    listed = _read_class_list(students) if isinstance(students, str | PathLike) else list(students)
    if not 0 < len(listed) <= _MOST_STUDENTS:
        raise ValueError(f"the class has {len(listed)} students; give 1 to {_MOST_STUDENTS}")
    keys = pd.Index([_student_key(student) for student in listed])
    if keys.has_duplicates:
        raise ValueError(f"student {keys[keys.duplicated()][0]} is listed twice; remove one entry")
    if to is not None and Path(to).exists():
        raise FileExistsError(f"{to} exists already; give `to` another name")

    progress = tqdm(listed, desc=f"Assignment {assignment}", unit="student", delay=2)
    rows = [solve(student_ship(student)) for student in progress]
    answers = pd.DataFrame(rows, index=pd.Index(map(str, listed), name="student"))
    if to is not None:
        safe = answers.rename(index=spreadsheet_safe)
        safe.to_csv(to, mode="x", encoding="utf-8-sig", float_format="%.6g")
    return answers


def _read_class_list(path: str | PathLike[str]) -> list[str]:
    table = read_table(path, max_bytes=2_000_000, whitespace=False)
    rows = [row for row in table.rows if not row.cells[0].startswith("# ")]
    for place, row in enumerate(rows):
        heads = [" ".join(c.lower().replace("_", " ").rstrip(".").split()) for c in row.cells]
        if head := next((head for head in _NUMBER_HEADS if head in heads), None):
            column, rows = heads.index(head), rows[place + 1 :]
            break
    else:
        if any(len(row.cells) > 1 for row in rows):
            raise ValueError(f"{table.name} has several columns; head one of them 'student'")
        column = 0
    cells = [row.cells[column].removesuffix(".0") if row.cells[column:] else "" for row in rows]
    for row, cell in zip(rows, cells, strict=True):
        if not any(map(str.isdigit, cell)) or not cell.replace("-", "").replace("/", "").isalnum():
            raise ValueError(
                f"{table.name}, line {row.line}: {cell!r} is not a student number (letters and"
                " digits); mend the line, or head the column of numbers 'student'"
            )
    return cells
