"""Where the book's sources are, what its contents list, and which cells are folded."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import yaml
from nbformat import NotebookNode

PACKAGE = Path(__file__).resolve().parents[1]
COLOUR_CODES = re.compile(r"\x1b\[[0-9;]*m")
#: Where a manual page is filled from data, with the kind of data and its argument.
SLOT = re.compile(r"^<!-- generated: (\w+) ?([\w.]*) -->$", re.MULTILINE)


class BuildError(Exception):
    """Something the person at the command line must mend. The message says what."""


def installed_root() -> Path:
    """The sources that came with this package: inside a wheel, or the checkout around it."""
    packaged = PACKAGE / "_book"
    return packaged if (packaged / "_config.yml").is_file() else PACKAGE.parent


def book_root() -> Path:
    """The checkout that the command is run in, or else the sources that came with the package."""
    here = Path.cwd().resolve()
    marks = ("_config.yml", "book/_toc.yml", "notebooks", "shiplib/__init__.py")
    return here if all((here / mark).exists() for mark in marks) else installed_root()


def read_toc(root: Path) -> dict[str, Any]:
    toc: dict[str, Any] = yaml.safe_load((root / "book" / "_toc.yml").read_text(encoding="utf-8"))
    return toc


def entries(node: Any) -> Iterator[tuple[dict[str, Any], str]]:
    """Each place in the table of contents that names a page, as its dictionary and key."""
    if isinstance(node, dict):
        yield from ((node, key) for key in ("root", "file") if key in node)
    for child in node.values() if isinstance(node, dict) else node:
        if isinstance(child, dict | list):
            yield from entries(child)


def chapters(toc: dict[str, Any]) -> list[str]:
    """The notebooks that are not appendices, in order."""
    parts = [part for part in toc.get("parts", [toc]) if part.get("caption") != "Appendices"]
    return [place[key] for place, key in entries(parts) if place[key].startswith("notebooks/")]


def source_of(root: Path, entry: str) -> Path:
    for suffix in (".ipynb", ".md"):
        if (path := root / f"{entry}{suffix}").is_file():
            return path
    raise BuildError(f"book/_toc.yml lists {entry}, but there is no such notebook or page")


def page_name(entry: str) -> str:
    """The page's place in the site. The contents of book/ lie at its top."""
    return entry.removeprefix("book/")


SOLUTION = "Solution"
FOLD_HEADING = re.compile(r"\A\s*#### ([^\n]+)")
_HEADING = re.compile(r"\s*#{1,4} ")


def runs(cells: Sequence[NotebookNode]) -> list[tuple[str, list[NotebookNode]]]:
    """The cells in order, grouped under their headings. A "####" heading is the title of a fold."""
    groups: list[tuple[str, list[NotebookNode]]] = [("", [])]
    for cell in cells:
        if cell.cell_type == "markdown" and _HEADING.match(cell.source):
            fold = FOLD_HEADING.match(cell.source)
            groups.append((fold[1] if fold else "", []))
        groups[-1][1].append(cell)
    return groups


def without_solutions(cells: Sequence[NotebookNode]) -> list[NotebookNode]:
    return [cell for fold, group in runs(cells) if not fold.startswith(SOLUTION) for cell in group]
