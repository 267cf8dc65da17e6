"""Cut a cell into the pieces that a slide can show: sentences, equations, tables and figures."""

import re
from collections import Counter
from typing import Any, NamedTuple

from nbformat import NotebookNode

from shiplib.display.output import FIGURE_MIME_TYPE
from shiplib.publish.markup import unlinked
from shiplib.publish.reader_copy import without_asserts

_EQUATION = re.compile(r"(^\$\$.+?\$\$)[ \t]*$", re.DOTALL | re.MULTILINE)
_ITEM = re.compile(r"^(?:- |\d+\. )", re.MULTILINE)
_END = re.compile(r"[.?!](?:\*+|[”)])? (?=[A-Z*$`(\d])")
_SHORTENED = re.compile(r"\b(?:Nos?|Figs?|[Ee]qs?|al)\.$")
HEADING = re.compile(r"^#{1,4} (.+)$", re.MULTILINE)


class Piece(NamedTuple):
    """`name` is what a cell's metadata calls it by. Sentences of one `block` share a paragraph."""

    kind: str
    name: str
    content: Any
    block: int = 0


def sentences(paragraph: str) -> list[str]:
    text = " ".join(paragraph.split())
    found, start = [], 0
    for end in _END.finditer(text):
        sentence = text[start : end.end() - 1]
        whole = sentence.count("$") % 2 == sentence.count("**") % 2 == 0
        if whole and not _SHORTENED.search(sentence):
            found.append(sentence)
            start = end.end()
    return [*found, text[start:]]


def prose_pieces(markdown: str) -> list[Piece]:
    pieces: list[Piece] = []
    for place, part in enumerate(_EQUATION.split(unlinked(markdown))):
        if place % 2:
            number = re.search(r"\\tag\{(\d+)\}", part)
            name = f"({number[1]})" if number else " ".join(part.split())
            pieces.append(Piece("equation", name, part, len(pieces) + 1))
            continue
        for paragraph in filter(str.strip, re.split(r"\n\s*\n", HEADING.sub("", part))):
            if paragraph.lstrip().startswith("|"):
                pieces.append(Piece("table", "table", paragraph, len(pieces) + 1))
                continue
            text = re.sub(r"^> ?", "", paragraph.strip(), flags=re.MULTILINE)
            kind = "item" if _ITEM.match(text) else "sentence"
            for item in filter(str.strip, _ITEM.split(text) if kind == "item" else [text]):
                block = len(pieces) + 1
                pieces += [Piece(kind, s.replace("*", ""), s, block) for s in sentences(item)]
    return pieces


def output_pieces(cell: NotebookNode) -> list[Piece]:
    """The cell's "code", each "figure 1.1", "table 1" or "printed 1", and what it says."""
    pieces = [Piece("code", "code", without_asserts(cell.source))]
    counts: Counter[str] = Counter()
    for output in cell.outputs:
        data = output.get("data", {})
        if "text/markdown" in data:
            offset = 1000 * len(pieces)
            said = prose_pieces(data["text/markdown"])
            pieces += [piece._replace(block=piece.block + offset) for piece in said]
            continue
        if figure := data.get(FIGURE_MIME_TYPE):
            counts["figure"] += 1
            for part, (image, caption) in enumerate(figure["slides"], 1):
                name = f"figure {counts['figure']}.{part}"
                pieces.append(Piece("figure", name, figure | {"slide": image, "caption": caption}))
            continue
        if "<table" in data.get("text/html", ""):
            kind, name, content = "html", "table", data["text/html"]
        elif "text" in output:
            kind, name, content = "printed", "printed", output["text"]
        else:
            continue
        counts[name] += 1
        pieces.append(Piece(kind, f"{name} {counts[name]}", content))
    return pieces
