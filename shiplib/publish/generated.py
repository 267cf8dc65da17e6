"""The parts of the appendices that are written from data: ledger, references, API, versions."""

import csv
import inspect
import platform
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import astuple, fields, is_dataclass
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from types import ModuleType
from typing import Any

from pybtex.database import parse_string
from pybtex.style.formatting.plain import Style

from shiplib.files.table.numbers import spreadsheet_safe
from shiplib.geometry.surface import Surface
from shiplib.ledger import COLUMNS, STUDIES, VERDICTS, Row
from shiplib.publish.markup import directive, raw
from shiplib.publish.tables import ledger_html, ledger_latex, ledger_markdown

_REPORTED_PACKAGES = (
    *("shiplib", "numpy", "scipy", "pandas", "numba", "matplotlib", "plotly", "trimesh"),
    *("joblib", "jupyter-book", "sphinx"),
)
_CHECKED = {"source": "", "cited": " †", "no": " ‡"}
_OUTCOMES = ("held", "failed", "tied")
_FILTER = (
    '<form class="ledger-filter"><label>Find a number or a word <input type="search"></label>'
    '<label>Verdict <select><option value="">any</option>'
    + "".join(f"<option>{verdict}</option>" for verdict in VERDICTS)
    + "".join(f'<option value="{word}">{word} on our stand-in</option>' for word in _OUTCOMES)
    + '</select></label><span role="status"></span></form>'
)


def by_study(rows: Sequence[Row]) -> dict[str, list[Row]]:
    groups = {
        title: [row for row in rows if row.study == study] for study, title in STUDIES.items()
    }
    return {title: group for title, group in groups.items() if group}


def write_ledger(rows: Sequence[Row], path: Path) -> None:
    # Without the byte-order mark, Excel would read ± and § in the system's own encoding.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(COLUMNS)
        for row in (row for group in by_study(rows).values() for row in group):
            writer.writerow(map(spreadsheet_safe, astuple(row)))


def read_ledger(path: Path) -> list[Row]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [Row(*(cell.removeprefix("'") for cell in row)) for row in [*csv.reader(file)][1:]]


def ledger(rows: Sequence[Row], plain: bool = False) -> str:
    """The tallies and then the rows, in MyST or in `plain` Markdown."""
    heads = [*map(str.capitalize, VERDICTS), "Of those, on our stand-in"]
    lines = [f"| Study | {' | '.join(heads)} |", "| --- | --: | --: | --: | --- |"]
    sections = [] if plain else [raw("html", _FILTER)]
    for title, group in by_study(rows).items():
        counts = [str(sum(row.verdict == verdict for row in group)) for verdict in VERDICTS]
        outcomes = Counter(row.stand_in for row in group)
        counts.append(", ".join(f"{outcomes[word]} {word}" for word in _OUTCOMES if outcomes[word]))
        lines.append(f"| {title} | {' | '.join(counts)} |")
        tables = [ledger_markdown(group)] if plain else [ledger_html(group), ledger_latex(group)]
        sections += [f"## {title}", *tables]
    return "\n\n".join(["\n".join(lines), *sections])


def references(bibliography: Path, plain: bool = False) -> str:
    entries = parse_string(bibliography.read_text(encoding="utf-8"), "bibtex").entries
    style, text = Style(name_style="lastfirst"), []
    for heading, studied in (("The five studies", True), ("Works known second-hand", False)):
        chosen = [e for e in entries.values() if (e.fields.get("keywords") == "study") == studied]
        text.append(f"## {heading}")
        text += [
            f"(cite-{e.key})=\n" * (not plain)
            + e.text.render_as("markdown")
            + _CHECKED[entries[e.key].fields["checked"]]
            for e in style.format_entries(chosen)
        ]
    return "\n\n".join(text)


def _public(module: ModuleType) -> Iterator[tuple[str, Any]]:
    """Every public function and class of a module, except those that it only passes on."""
    for name in module.__all__:
        item = getattr(module, name)
        home = getattr(item, "__module__", module.__name__)
        deeper = module.__name__ == "shiplib" and home.count(".") > 1
        if callable(item) and home.startswith(module.__name__) and not deeper:
            yield name, item


def plain_api(module_name: str) -> str:
    """The same names as `api`, each with its docstring as `help` shows it."""
    return "\n\n".join(
        f"### `{name}`\n\n```text\n{name}({', '.join(_arguments(item))})\n\n"
        f"{inspect.getdoc(item)}\n```"
        for name, item in _public(import_module(module_name))
    )


def _arguments(item: Any) -> Iterator[str]:
    with suppress(ValueError):  # A warning's class has no signature.
        for argument in inspect.signature(item).parameters.values():
            yield str(argument.replace(annotation=argument.empty))


def api(module_name: str) -> str:
    module = import_module(module_name)
    blocks = [f".. currentmodule:: {module_name}"]
    for name, item in _public(module):
        if inspect.isclass(item):
            inherited = "\n   :inherited-members: Result" * issubclass(item, Surface)
            blocks.append(f".. autoclass:: {name}\n   :members:{inherited}")
        else:
            blocks.append(f".. autofunction:: {name}{_returned(item, module.__all__)}")
    return directive("eval-rst", "\n\n".join(blocks))


def _returned(function: Any, listed: Sequence[str]) -> str:
    """A function's result, and what that holds if its class has no entry of its own."""
    result = inspect.signature(function).return_annotation
    if not (inspect.isclass(result) and is_dataclass(result)):
        return ""
    if result.__name__ in listed:
        return f"\n\n   The result is a ``{result.__name__}``."
    held = [
        f"``{item.name}``" + (f" [{unit}]" if (unit := item.metadata.get("unit")) else "")
        for item in fields(result)
        if not item.name.startswith("_")
    ]
    held += [f"``{name}``" for name, member in vars(result).items() if isinstance(member, property)]
    return f"\n\n   The result, a ``{result.__name__}``, holds {', '.join(held)}."


def versions() -> str:
    packages = ", ".join(f"{name} {version(name)}" for name in _REPORTED_PACKAGES)
    return f"Python {platform.python_version()} on {platform.system()}, with {packages}."
