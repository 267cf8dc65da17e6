"""Put figures, tables and computed sentences into a notebook.

Each output is HTML that any Jupyter shows. During a build it also carries its parts as data,
from which the site and the PDF are set.
"""

import os
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from html import escape
from typing import Any

import pandas as pd
from IPython.display import Markdown, display
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from shiplib._checks import RangeWarning, caught_warnings
from shiplib._progress import in_notebook
from shiplib._result import format_number
from shiplib.display.still import PHONE_INCHES, draw, images
from shiplib.display.style import html_label

FIGURE_MIME_TYPE = "application/vnd.shiplib.figure+json"
STATIC_VARIABLE, REPORT = "SHIPLIB_STATIC", "report"
_PIXELS_PER_INCH = 105


def is_static() -> bool:
    """Whether this notebook is being run for a page that will have no kernel."""
    return bool(os.environ.get(STATIC_VARIABLE))


def is_for_book() -> bool:
    """Whether it is for the book itself, which needs each figure in more forms than a report."""
    return os.environ.get(STATIC_VARIABLE, "") not in ("", REPORT)


def prose_html(text: str) -> str:
    """Escape a caption, leaving what stands between dollar signs for the maths renderer."""
    parts = text.split("$")
    return "$".join(escape(p) if i % 2 else html_label(p) for i, p in enumerate(parts))


def figure_html(image: str, kind: str, inches: float, caption: str, alt: str) -> str:
    size = f"width:{round(_PIXELS_PER_INCH * inches)}px;max-width:100%"
    return (
        f'<figure><img src="data:image/{kind};base64,{image}" alt="{escape(alt)}" style="{size}">'
        f"<figcaption>{prose_html(caption)}</figcaption></figure>"
    )


def emit_figure(
    figure: Figure,
    caption: str,
    alt: str,
    *,
    explorer: Any = None,
    narrow: Figure | None = None,
    slides: Sequence[tuple[Figure, str]] = (),
) -> None:
    """Show `figure`. A build also gets it for paper, for a `narrow` screen and for `slides`."""
    for_book = is_for_book()
    inches, encoded = images(figure, "svg" if is_static() else "png", *["pdf"] * for_book)
    html = figure_html(encoded[0], "svg+xml" if is_static() else "png", inches, caption, alt)
    bundle: dict[str, Any] = {"text/plain": f"Figure: {caption}", "text/html": html}
    if for_book:
        wide = [(images(slide, "svg")[1][0], words) for slide, words in slides]
        bundle[FIGURE_MIME_TYPE] = {
            "width": round(_PIXELS_PER_INCH * inches),
            "caption": caption,
            "alt": alt,
            "explorer": explorer,
            "svg": encoded[0],
            "pdf": encoded[1],
            "narrow": narrow and images(narrow, "svg")[1][0],
            "slides": wide or [(encoded[0], caption)],
        }
    display(bundle, raw=True)


def show(*panels: Any, caption: str | Sequence[str], alt: str) -> None:
    """Show a still figure.

    Parameters
    ----------
    *panels : Plot or Scene, or one Matplotlib Figure or Axes
        Drawn one above another.
    caption : str or list of str
        The figure's one message. With one for each panel, each panel has a slide of its own.
    alt : str
        What it looks like, for a reader who cannot see it.
    """
    if len(panels) == 1 and isinstance(panels[0], list | tuple):
        panels = tuple(panels[0])
    whole = caption if isinstance(caption, str) else " ".join(caption)
    first = panels[0].figure if isinstance(panels[0], Axes) else panels[0]
    if isinstance(first, Figure):
        emit_figure(first, whole, alt)
        pyplot.close(first)
    elif is_for_book():
        parts: Any = [(panels, whole)]
        if not isinstance(caption, str):
            parts = [([panel], words) for panel, words in zip(panels, caption, strict=True)]
        slides = [(draw(part, slide=True), words) for part, words in parts]
        narrow = draw(panels, inches=PHONE_INCHES)
        emit_figure(draw(panels), whole, alt, narrow=narrow, slides=slides)
    else:
        emit_figure(draw(panels), whole, alt)


def table(frame: pd.DataFrame, caption: str = "", digits: int = 4) -> None:
    """Show a table, with numbers to `digits` significant figures and gaps as dashes.

    The index becomes the first column, unless it only counts the rows.
    """
    if frame.index.names != [None] or not pd.api.types.is_integer_dtype(frame.index):
        frame = frame.rename_axis([n or " " * i for i, n in enumerate(frame.index.names)])
        frame = frame.reset_index(names=list(frame.index.names), allow_duplicates=True)

    def cell(value: Any) -> str:
        absent = pd.api.types.is_scalar(value) and pd.isna(value)
        return "–" if absent else html_label(format_number(value, digits))

    head = "".join(f"<th>{html_label(name)}</th>" for name in frame.columns)
    rows = frame.itertuples(index=False)
    body = "".join("<tr>" + "".join(f"<td>{cell(v)}</td>" for v in row) + "</tr>" for row in rows)
    title = f"<caption>{prose_html(caption)}</caption>" if caption else ""
    html = f"<table>{title}<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
    display({"text/html": html, "text/plain": frame.to_string(index=False)}, raw=True)


def say(markdown: str) -> None:
    """Show a paragraph of Markdown, usually an f-string that quotes computed numbers."""
    display(Markdown(markdown))


@contextmanager
def shown_warnings() -> Iterator[None]:
    """Show the block's warnings as notes, with one for those that differ only in their numbers."""
    with caught_warnings() as messages:
        yield
    for message in grouped(messages):
        _show_warning(message)


def grouped(messages: Iterable[str]) -> list[str]:
    kinds: dict[str, list[str]] = {}
    for message in messages:
        kinds.setdefault(re.sub(r"\d[\d.]*", "", message), []).append(message)
    return [
        first + f" (and {len(others)} more like it)" * bool(others)
        for first, *others in kinds.values()
    ]


def warning_html(message: str) -> str:
    return f'<blockquote class="warning"><b>Warning.</b> {html_label(message)}</blockquote>'


def _show_warning(message: str) -> None:
    display({"text/html": warning_html(message), "text/plain": f"Warning: {message}"}, raw=True)


def _as_note(message: Any, category: type[Warning], *place: Any, **options: Any) -> None:
    if issubclass(category, RangeWarning):
        _show_warning(str(message))
    else:
        _python_warning(message, category, *place, **options)


_python_warning = warnings.showwarning
# A reader gets the sentence, without a temporary file's name. A build must still hear of it.
if in_notebook() and not is_static():
    warnings.showwarning = _as_note
