"""Find the solutions in a notebook: from a "#### Solution" heading to the next heading."""

import re
from collections.abc import Sequence

from nbformat import NotebookNode

SOLUTION_HEADING = re.compile(r"\A\s*#### Solution[^\n]*")
_HEADING = re.compile(r"\s*#{1,4} ")


def runs(cells: Sequence[NotebookNode]) -> list[tuple[bool, list[NotebookNode]]]:
    """The cells in order, grouped under their headings, and whether each group is a solution."""
    groups: list[tuple[bool, list[NotebookNode]]] = [(False, [])]
    for cell in cells:
        if cell.cell_type == "markdown" and _HEADING.match(cell.source):
            groups.append((bool(SOLUTION_HEADING.match(cell.source)), []))
        groups[-1][1].append(cell)
    return groups


def without_solutions(cells: Sequence[NotebookNode]) -> list[NotebookNode]:
    return [cell for is_solution, group in runs(cells) if not is_solution for cell in group]
