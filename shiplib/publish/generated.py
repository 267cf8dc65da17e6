"""The parts of the appendices that are written from data: ledger, references, API, versions."""

import csv
import inspect
import platform
from collections.abc import Sequence
from dataclasses import astuple, fields, is_dataclass
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Any

from pybtex.database import Entry, parse_string

from shiplib.ledger import COLUMNS, STUDIES, VERDICTS, Row
from shiplib.publish.markup import directive
from shiplib.publish.tables import ledger_html, ledger_latex

_STUDY_TITLES = (
    "Holtrop's examples",
    "The design lecture",
    "The pollution control vessel",
    "The ultra large container ship",
    "The LNG fleet",
    "The gooseneck ferry",
)
_REPORTED_PACKAGES = (
    *("shiplib", "numpy", "scipy", "pandas", "numba", "matplotlib", "plotly", "trimesh"),
    *("joblib", "jupyter-book", "sphinx"),
)


def by_study(rows: Sequence[Row]) -> dict[str, list[Row]]:
    titled = zip(STUDIES, _STUDY_TITLES, strict=True)
    groups = {title: [row for row in rows if row.study == study] for study, title in titled}
    return {title: group for title, group in groups.items() if group}


def write_ledger(rows: Sequence[Row], path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(COLUMNS)
        writer.writerows(astuple(row) for group in by_study(rows).values() for row in group)


def ledger(rows: Sequence[Row]) -> str:
    lines = ["| Study | Reproduced | Differs | Not reproducible |", "| --- | --: | --: | --: |"]
    sections = []
    for title, group in by_study(rows).items():
        counts = (sum(row.verdict == verdict for row in group) for verdict in VERDICTS)
        lines.append(f"| {title} | {' | '.join(map(str, counts))} |")
        sections += [f"## {title}", ledger_html(group), ledger_latex(group)]
    return "\n\n".join(["\n".join(lines), *sections])


def references(bibliography: Path) -> str:
    entries = parse_string(bibliography.read_text(encoding="utf-8"), "bibtex").entries
    text = []
    for heading, studied in (("The five studies", True), ("Works known second-hand", False)):
        chosen = {
            key: _reference(entry)
            for key, entry in entries.items()
            if (entry.fields.get("keywords") == "study") == studied
        }
        text.append(f"## {heading}")
        ordered = sorted(chosen, key=lambda key: chosen[key].lstrip("*"))
        text += [f"(cite-{key})=\n{chosen[key]}" for key in ordered]
    return "\n\n".join(text)


def _reference(entry: Entry) -> str:
    given = entry.fields
    authors = "; ".join(map(str, entry.persons.get("author", ())))
    year, title = f"({given.get('year', 'undated')})", f"*{given['title']}*"
    source = [given.get(key) for key in ("journal", "school", "publisher", "volume", "pages")]
    parts = [f"{authors} {year}", title] if authors else [f"{title} {year}"]
    text = ". ".join(filter(None, [*parts, ", ".join(filter(None, source))])) + "."
    return text.replace("{", "").replace("}", "").replace("--", "–")


def api(module_name: str) -> str:
    """Every public name of a module, except those that `shiplib` itself only passes on."""
    module = import_module(module_name)
    blocks = [f".. currentmodule:: {module_name}"]
    for name in module.__all__:
        item = getattr(module, name)
        if module_name == "shiplib" and getattr(item, "__module__", "").count(".") > 1:
            continue
        if inspect.isclass(item):
            blocks.append(f".. autoclass:: {name}\n   :members:")
        elif callable(item):
            blocks.append(f".. autofunction:: {name}{_result_fields(item, module.__all__)}")
    return directive("eval-rst", "\n\n".join(blocks))


def _result_fields(function: Any, listed: Sequence[str]) -> str:
    """What a function's result holds, if its class has no entry of its own."""
    result = inspect.signature(function).return_annotation
    if not (inspect.isclass(result) and is_dataclass(result)) or result.__name__ in listed:
        return ""
    held = [
        f"``{item.name}``" + (f" [{unit}]" if (unit := item.metadata.get("unit")) else "")
        for item in fields(result)
        if not item.name.startswith("_")
    ]
    held += [f"``{name}``" for name, member in vars(result).items() if isinstance(member, property)]
    return f"\n\n   The result holds {', '.join(held)}."


def versions() -> str:
    packages = ", ".join(f"{name} {version(name)}" for name in _REPORTED_PACKAGES)
    return f"Python {platform.python_version()} on {platform.system()}, with {packages}."
