"""Where the book's sources are, and what its table of contents lists."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

PACKAGE = Path(__file__).resolve().parents[1]
COLOUR_CODES = re.compile(r"\x1b\[[0-9;]*m")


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


def source_of(root: Path, entry: str) -> Path:
    for suffix in (".ipynb", ".md"):
        if (path := root / f"{entry}{suffix}").is_file():
            return path
    raise BuildError(f"book/_toc.yml lists {entry}, but there is no such notebook or page")


def page_name(entry: str) -> str:
    """The page's place in the site. The contents of book/ lie at its top."""
    return entry.removeprefix("book/")
