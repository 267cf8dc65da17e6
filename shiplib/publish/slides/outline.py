"""Choose a chapter's slides, and the speaker's notes that go with each.

By default the figures, predictions, equations and takeaways are shown, and the prose becomes the
notes. A cell's `slides` metadata chooses otherwise, by naming pieces of that cell, and its
`slide_footer` labels its slides and the rest of its section's.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from nbformat import NotebookNode

from shiplib.publish.markup import unlinked
from shiplib.publish.predictions import Prediction, predictions
from shiplib.publish.slides.pieces import HEADING, Piece, output_pieces, prose_pieces
from shiplib.publish.sources import SOLUTION, BuildError, runs

_LISTED = ("Takeaways", "What we can and cannot conclude")
_MOST_ITEMS = 4


@dataclass
class Slide:
    """`notes` are Markdown. `kind` is the slide's CSS class."""

    title: str
    pieces: list[Piece]
    kind: str = ""
    notes: list[str] = field(default_factory=list)
    footer: str = ""


def outline(notebook: NotebookNode, name: str) -> list[Slide]:
    asked = predictions(notebook.cells, name)
    slides: list[Slide] = []
    shown: list[Slide] = []
    for fold, group in runs(notebook.cells):
        cells = [cell for cell in group if "remove-cell" not in cell.metadata.get("tags", ())]
        if not cells:
            continue
        if not fold:
            heading = HEADING.match(cells[0].source)
            shown = list(_section(cells, heading[1] if heading else name, asked, name))
            slides += shown
        elif shown and fold.startswith(SOLUTION):
            shown[-1].notes += [unlinked(c.source) for c in cells if c.cell_type == "markdown"]
    return slides


def _section(
    cells: Sequence[NotebookNode], heading: str, asked: dict[str, Prediction], name: str
) -> Iterator[Slide]:
    """A paragraph is spoken over the slide that shows it, or else over the one that is still up.

    The last paragraph before a figure introduces that figure too.
    """
    slides: list[Slide] = []
    lead_in: list[str] = []
    footer = ""
    for cell in cells:
        footer = cell.metadata.get("slide_footer", footer)
        if one := asked.get(cell.get("id", "")):
            slides.append(_question(one) if cell.id == one.asked else _answer(one))
            slides[-1].footer = footer
            continue
        is_prose = cell.cell_type == "markdown"
        pieces = prose_pieces(cell.source) if is_prose else output_pieces(cell)
        if "slides" in cell.metadata:
            own = [_chosen(plan, pieces, name) for plan in cell.metadata["slides"]]
        else:
            own = list(_usual(cell, pieces, heading))
        if is_prose:
            own = [*_opening(cell, heading, pieces), *own, *_goals(pieces)]
        if own and not (is_prose and slides):
            own[0].notes, lead_in = [*lead_in], []
        current = slides[-1] if slides else own[0] if own else None
        for paragraph, words in _paragraphs(pieces):
            current = next((s for s in own if any(p in s.pieces for p in paragraph)), current)
            if current:
                current.notes.append(words)
                lead_in = [words] * is_prose
            else:
                lead_in.append(words)
        for slide in own:
            slide.footer = footer
        slides += own
    for slide in slides:
        slide.notes = slide.notes or [unlinked(HEADING.sub("", cells[0].source))]
        yield slide


def _paragraphs(pieces: list[Piece]) -> Iterator[tuple[list[Piece], str]]:
    for piece in pieces:
        if piece.kind == "figure":
            yield [piece], piece.content["alt"]
    spoken = (piece for piece in pieces if piece.kind in ("sentence", "item", "equation"))
    for _, group in groupby(spoken, lambda piece: piece.block):
        paragraph = list(group)
        yield paragraph, " ".join(piece.content for piece in paragraph)


def _opening(cell: NotebookNode, title: str, pieces: list[Piece]) -> Iterator[Slide]:
    if not cell.source.startswith("# "):
        return
    questions = [piece for piece in pieces if piece.name.endswith("?")]
    in_bold = [piece for piece in questions if piece.content.endswith("**")]
    lead = pieces[: pieces.index((in_bold or questions)[0]) + 1] if questions else []
    yield Slide(title, lead, "opening")


def _goals(pieces: list[Piece]) -> Iterator[Slide]:
    if any(piece.name.startswith(("By the end", "After this chapter")) for piece in pieces):
        yield Slide("By the end you can", [piece for piece in pieces if piece.kind == "item"])


def _usual(cell: NotebookNode, pieces: list[Piece], heading: str) -> Iterator[Slide]:
    if heading in _LISTED:
        listed = [piece for piece in pieces if piece.kind == "item"]
        items = [list(item) for _, item in groupby(listed, lambda piece: piece.block)]
        for first in range(0, len(items), _MOST_ITEMS):
            yield Slide(heading, [s for item in items[first : first + _MOST_ITEMS] for s in item])
    elif cell.source.startswith("### Exercise 1:"):
        yield Slide(heading, pieces)
    for place, piece in enumerate(pieces):
        if piece.kind == "figure":
            yield Slide(heading, [piece])
        elif piece.kind == "equation":
            before = [one for one in pieces[:place][-1:] if one.kind != "equation"]
            after = [one for one in pieces[place + 1 :][:1] if one.name[:1].islower()]
            yield Slide(heading, [*before, piece, *after])


def _chosen(plan: Sequence[str], pieces: list[Piece], name: str) -> Slide:
    """A title, and then the start of each piece's name. Each + adds the piece that follows."""
    title, *wanted = plan
    shown = []
    for start in wanted:
        words = start.rstrip("+")
        place = next((k for k, piece in enumerate(pieces) if piece.name.startswith(words)), None)
        if place is None:
            raise BuildError(
                f"{name}: the slide {title!r} shows {words!r}, but nothing in its cell starts so;"
                " mend the cell's `slides` metadata"
            )
        shown += pieces[place : place + 1 + len(start) - len(words)]
    return Slide(title, shown)


def _question(one: Prediction) -> Slide:
    pieces = [*prose_pieces(one.question), Piece("choices", "", one.choices)]
    note = f"Take a vote before going on. The answer is {_letter(one)}: {one.choices[one.right]}."
    return Slide("Predict", pieces, "question", [note, unlinked(one.reason)])


def _answer(one: Prediction) -> Slide:
    note = f"The question was: {unlinked(one.question)} Ask who changed their mind, and why."
    title = f"{_letter(one)}. {one.choices[one.right]}"
    return Slide(title, prose_pieces(one.reason), "answer", [note])


def _letter(one: Prediction) -> str:
    return chr(ord("A") + one.right)
