"""Export the assignments as an nbgrader course. Their words come from the book's own notebook."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import nbformat
import numpy as np
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from shiplib.course.marking import MARKS, NUMBERS, NUMBERS_SHARE
from shiplib.publish.execute import read_notebook
from shiplib.publish.lab import write_new
from shiplib.publish.markup import unlinked

_TASK = re.compile(r"^- \*\*\((\w)\)\*\* ", re.MULTILINE)
_SETTINGS = """c = get_config()  # noqa: F821
c.CourseDirectory.course_id = "bulbous-bows"
# A cell of assignment 3 may run the panel method for minutes.
c.ExecutePreprocessor.timeout = 1800
"""
_FLAGS = """
# A notebook worked for another student's ship is flagged, in the formgrader and in the export.
c.Autograde.autograde_preprocessors.append("shiplib.course.gradebook.FlagAnotherShip")
c.ExportApp.plugin_class = "shiplib.course.gradebook.MarksWithFlags"
"""
_HOW = """Put your student number or ID in the next cell: your ship follows from it.
`bare` is its hull without a bulb, and `ship` holds its particulars. Use the defaults of `shiplib`
(sea water, the 1982 edition, no appendages) unless a task says otherwise.

Give each number to the variable that is named for it, in the unit shown. Those are marked by a
program. Your working and your argument are marked by a person, and count for more."""
_SAME_SHIP = """# `STUDENT` must be the ID under which you hand in, or your work is flagged.
### BEGIN HIDDEN TESTS
import os
from pathlib import Path

from shiplib.course import student_ship

if os.environ.get("NBGRADER_EXECUTION") == "autograde":
    handed_in_by = Path.cwd().parent.name
    assert student_ship(STUDENT) == student_ship(handed_in_by), f"{handed_in_by} used {STUDENT}"
### END HIDDEN TESTS"""


def export(root: Path, folder: Path, *, report: Callable[[str], None]) -> None:
    book = read_notebook(root / "notebooks" / "assignments.ipynb")
    ship = next(cell.source for cell in book.cells if "STUDENT =" in cell.source)
    contents = {Path("nbgrader_config.py"): (_SETTINGS + _FLAGS).encode()}
    for number in MARKS:
        text = next(c.source for c in book.cells if c.source.startswith(f"## Assignment {number}"))
        notebook = new_notebook(cells=list(_cells(number, text, ship)), metadata=book.metadata)
        name = f"assignment-{number}"
        contents[Path("source", name, f"{name}.ipynb")] = str(nbformat.writes(notebook)).encode()
    write_new(folder, contents, report)
    if b"FlagAnotherShip" not in (folder / "nbgrader_config.py").read_bytes():
        report(f"To flag copied work, add these lines to your nbgrader_config.py:{_FLAGS}")
    report("In that folder, go on with: nbgrader generate_assignment assignment-1")


def _cell(
    new: Callable[..., NotebookNode], name: str, source: str, solution: bool = False, **marks: Any
) -> NotebookNode:
    """A cell that the student writes, or else a locked one. With `points` it is marked."""
    kind = {"grade": bool(marks), "solution": solution, "locked": not solution, "task": False}
    metadata = {"schema_version": 3, "grade_id": name, **kind, **marks}
    return new(source, id=name, metadata={"nbgrader": metadata})


def _cells(assignment: int, text: str, ship: str) -> Iterator[NotebookNode]:
    opening, *tasks = _TASK.split(unlinked(text))
    yield _cell(new_markdown_cell, "opening", f"{opening[1:].strip()}\n\n{_HOW}")
    yield new_code_cell(ship, id="ship")
    yield _cell(new_code_cell, "same-ship", _SAME_SHIP, points=0)
    for task, words in zip(tasks[::2], tasks[1::2], strict=True):
        marks = MARKS[assignment][task]
        heading = f"## Task ({task}): {marks} marks\n\n{' '.join(words.split())}"
        yield _cell(new_markdown_cell, f"{task}-task", heading)
        asked = {n: one.column for n, one in NUMBERS[assignment].items() if one.column[0] == task}
        yield _cell(new_code_cell, f"{task}-work", _working(assignment, asked), solution=True)
        # Quarters of a mark add up exactly, which hundredths do not.
        edges = np.round(4 * np.linspace(0, NUMBERS_SHARE * marks, len(asked) + 1)) / 4
        for name, points in zip(asked, np.diff(edges).tolist(), strict=True):
            yield _cell(new_code_cell, f"{task}-{name}", _test(assignment, name), points=points)
        rest = marks - float(edges[-1])
        guide = "Mark the working and the argument by the teaching guide."
        yield _cell(new_markdown_cell, f"{task}-argument", guide, solution=True, points=rest)


def _working(assignment: int, asked: dict[str, str]) -> str:
    lines = [f"{name} = None  # {column[3:]}" for name, column in asked.items()]
    lines.append("### BEGIN SOLUTION")
    if asked:
        lines.append("from shiplib.course import worked_answers\n")
        lines.append(f"worked = worked_answers({assignment}, [STUDENT]).iloc[0]")
    lines += [f'{name} = worked["{column}"]' for name, column in asked.items()]
    return "\n".join([*lines, "### END SOLUTION"])


def _test(assignment: int, name: str) -> str:
    return f"""assert {name} is not None, "{name} has not been given"
### BEGIN HIDDEN TESTS
from shiplib.course import check_task

verdict = check_task({assignment}, STUDENT, "{name}", {name})
assert verdict, verdict.message
### END HIDDEN TESTS"""
