"""Turn an executed notebook into a page of MyST.

The notebooks are plain Jupyter, so that they read well wherever they are opened. Folds,
predictions, answer boxes and sliders are made here, from their headings, tags and outputs.
"""

import re
from collections.abc import Callable
from html import escape
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup
from nbformat import NotebookNode

from shiplib.course.answers import KEY_MIME_TYPE
from shiplib.display.output import FIGURE_MIME_TYPE
from shiplib.display.style import html_label
from shiplib.ledger import MIME_TYPE, Row
from shiplib.publish.figures import figure_start, opening_settings, script_data, write_image
from shiplib.publish.markup import directive, only, raw, subscripted
from shiplib.publish.predictions import Prediction, predictions
from shiplib.publish.reader_copy import without_asserts
from shiplib.publish.sources import FOLD_HEADING, BuildError, runs
from shiplib.publish.tables import html_table


class Page:
    """The page `name`, staged under `stage`. `rewrite` turns its Markdown into MyST."""

    def __init__(self, stage: Path, name: str, rewrite: Callable[[str], str]) -> None:
        self.stage, self.name, self.rewrite = stage, name, rewrite
        self.top = "../" * name.count("/")
        self.ledger_rows: list[Row] = []
        self.figure_count = 0
        self.has_explorer = False
        self.predictions: dict[str, Prediction] = {}

    def render(self, notebook: NotebookNode) -> str:
        blocks, self.predictions = [], predictions(notebook.cells, self.name)
        for fold, cells in runs(notebook.cells):
            text = "\n\n".join(map(self._cell, cells))
            if fold:
                text = directive("dropdown", FOLD_HEADING.sub("", text, count=1), fold)
            blocks.append(text)
        if self.has_explorer:
            blocks.append(raw("html", f'<script defer src="{self.top}plotly.min.js"></script>'))
        return "\n\n".join(blocks) + "\n"

    def _cell(self, cell: NotebookNode) -> str:
        if one := self.predictions.get(cell.get("id", "")):
            return self._question(one) if cell.id == one.asked else self._answer(one)
        if cell.cell_type != "code":
            return self.rewrite(cell.source)
        tags = cell.metadata.get("tags", ())
        for data in (output.get("data", {}) for output in cell.outputs):
            self.ledger_rows += [Row(**row) for row in data.get(MIME_TYPE, {}).get("rows", ())]
            if key := data.get(KEY_MIME_TYPE):
                return _answer_box(key)
        if "remove-cell" in tags:
            return ""
        source = without_asserts(cell.source)
        code = directive("code-block", source, "python")
        outputs = map(self._output, cell.outputs)
        if "remove-input" in tags or not source:
            code = ""
        elif "hide-input" in tags:
            what = "imports" if source.startswith(("import ", "from ")) else "code"
            fold = raw("html", f'<details class="code"><summary>Show the {what}</summary>')
            code = only("html", "\n\n".join([fold, code, raw("html", "</details>")]))
        return "\n\n".join([code, *outputs])

    def _output(self, output: Any) -> str:
        data = output.get("data", {"text/plain": output.get("text", "")})
        if FIGURE_MIME_TYPE in data:
            return self._figure(data[FIGURE_MIME_TYPE])
        if "text/markdown" in data:
            return self.rewrite(subscripted(data["text/markdown"]))
        if "image/png" in data or "application/vnd.jupyter.widget-view+json" in data:
            raise BuildError(
                f"{self.name} has a bare figure or widget; pass it through show() or explore(),"
                " which give it a caption and alt text"
            )
        soup = BeautifulSoup(data.get("text/html", ""), "html.parser")
        if soup.find("table"):
            parts = soup.find_all(["table", "p", "li"])
            return "\n\n".join(
                html_table(part) if part.name == "table" else _literal(part.get_text())
                for part in parts
            )
        text = data.get("text/plain", "").rstrip()
        if soup.find(class_="verdict"):
            return ""
        if soup.find(class_="recorded"):
            return "\n\n".join([raw("html", str(soup)), only("latex", f"*{text}*")])
        if soup.find(class_="warning"):
            return directive("warning", _literal(text.removeprefix("Warning: ")))
        return directive("code-block", text, "text", class_="printed") if text else ""

    def _figure(self, figure: dict[str, Any]) -> str:
        self.figure_count += 1
        self.has_explorer |= bool(figure["explorer"])
        file = f"figures/{Path(self.name).name}-{self.figure_count}"
        write_image(figure["svg"], self.stage / "_extra" / f"{file}.svg")
        write_image(figure["pdf"], self.stage / f"{file}.pdf")
        addresses = [f"{self.top}{file}.svg"]
        if figure["narrow"]:
            write_image(figure["narrow"], self.stage / "_extra" / f"{file}-narrow.svg")
            addresses.append(f"{self.top}{file}-narrow.svg")
        caption = " ".join(figure["caption"].split())
        web = [
            raw("html", f"{figure_start(figure, *addresses)}<figcaption>"),
            self.rewrite(subscripted(caption)),
            raw("html", "</figcaption></figure>"),
        ]
        words = self.rewrite(subscripted(caption + opening_settings(figure)))
        width = f"{min(100, round(figure['width'] / 8.6))}%"
        paper = directive("figure", words, f"/{file}.pdf", width=width)
        return "\n\n".join([only("html", "\n\n".join(web)), only("latex", paper)])

    def _question(self, one: Prediction) -> str:
        choices = "".join(
            f'<label><input type="radio" name="p-{one.asked}"> {html_label(choice)}</label>'
            for choice in one.choices
        )
        where = f'data-answer="answer-{one.answered}" data-right="{one.right}"'
        return "\n\n".join(
            [
                raw("html", f'<div class="predict" role="group" aria-label="Predict" {where}>'),
                self.rewrite(f"**Predict.** {one.question}"),
                raw(
                    "html",
                    f'{choices}<button>This is my prediction</button><p role="status"></p></div>',
                ),
                only("latex", "\n".join(f"- {subscripted(choice)}" for choice in one.choices)),
            ]
        )

    def _answer(self, one: Prediction) -> str:
        fold = f'<details class="answer" id="answer-{one.answered}"><summary>Answer</summary>'
        text = self.rewrite(f"**{subscripted(one.choices[one.right])}.** {one.reason}")
        return "\n\n".join([raw("html", fold), text, raw("html", "</details>")])


def _answer_box(key: dict[str, Any]) -> str:
    field = '<input type="text" autocomplete="off" size="7">'
    label = f"<label>Your answer {field} {escape(key['unit'])}</label>"
    parts = f'{label} <button>Check</button><p role="status"></p>{script_data(key)}'
    return raw("html", f'<form class="check">{parts}</form>')


def _literal(text: str) -> str:
    return subscripted(re.sub(r"([*<>\[\]`$\\])", r"\\\1", text))
