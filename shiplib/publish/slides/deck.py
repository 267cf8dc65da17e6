"""Write the decks as pages for reveal.js, with the site's own sliders and MathJax."""

import shutil
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from importlib.resources import files
from itertools import groupby
from pathlib import Path

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from shiplib.display.style import SUBSCRIPT, html_label
from shiplib.publish.figures import figure_start, opening_settings, write_image
from shiplib.publish.markup import CODE_OR_MATHS, outside, unbroken, unlinked
from shiplib.publish.slides.outline import Slide, outline
from shiplib.publish.slides.pieces import Piece

_REVEAL = ("dist/reveal.js", "dist/reveal.css", "plugin/notes/notes.js", "LICENSE")
# reveal.css is kept off paper, where deck.css sets one slide to a page.
_PAGE = """<!doctype html>
<html lang="en-GB"><head><meta charset="utf-8"><title>{title}: slides</title>
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<link rel="stylesheet" href="reveal/reveal.css" media="screen">
<link rel="stylesheet" href="deck.css">
<script defer src="reveal/reveal.js"></script><script defer src="reveal/notes.js"></script>
<script defer src="../plotly.min.js"></script><script defer src="../_static/panel.js"></script>
<script defer src="../_static/explore.js"></script><script defer src="deck.js"></script>
<script defer src="../_static/mathjax/tex-chtml.js"></script>
</head><body><main class="reveal"><div class="slides">
{slides}
</div></main></body></html>
"""
_HELP = "Bulbous Bows · CC BY 4.0 · Arrow keys: next slide · S: speaker's notes · F: full screen"
_MARKDOWN = MarkdownIt("commonmark").enable("table").use(dollarmath_plugin)


def write_decks(
    folder: Path, paths: Sequence[Path], notebooks: Mapping[Path, NotebookNode]
) -> None:
    (folder / "reveal").mkdir(parents=True)
    for name in _REVEAL:
        source = files("sphinx_revealjs") / "_static" / "revealjs" / name
        (folder / "reveal" / Path(name).name).write_bytes(source.read_bytes())
    for name in ("deck.css", "deck.js"):
        shutil.copy(Path(__file__).with_name(name), folder)
    for path in paths:
        slides = outline(notebooks[path], path.name)
        sections = (
            _section(slide, folder / "figures" / f"{path.stem}-{number}.svg")
            for number, slide in enumerate(slides, 1)
        )
        title = escape(slides[0].title if slides else path.stem)
        page = _PAGE.format(title=title, slides="\n".join(sections))
        (folder / f"{path.stem}.html").write_text(page, encoding="utf-8")


def _html(markdown: str, inline: bool = False) -> str:
    text = outside(
        CODE_OR_MATHS, unbroken(markdown), lambda t: SUBSCRIPT.sub(r"\1<sub>\2</sub>", t)
    )
    return str(_MARKDOWN.renderInline(text) if inline else _MARKDOWN.render(text))


def _section(slide: Slide, image: Path) -> str:
    level, footer = ("h1", _HELP) if slide.kind == "opening" else ("h2", slide.footer)
    notes = _html("\n\n".join(slide.notes))
    return (
        f'<section class="{slide.kind}"><{level}>{_html(slide.title, inline=True)}</{level}>'
        f'<div class="body">{"".join(_blocks(slide.pieces, image))}</div>'
        f'<footer>{escape(footer)}</footer><aside class="notes">{notes}</aside></section>'
    )


def _blocks(pieces: list[Piece], image: Path) -> Iterator[str]:
    for kind, run in groupby(pieces, lambda piece: piece.kind):
        if kind == "item":
            items = groupby(run, lambda piece: piece.block)
            texts = (" ".join(piece.content for piece in item) for _, item in items)
            yield f"<ul>{''.join(f'<li>{_html(text, inline=True)}</li>' for text in texts)}</ul>"
        else:
            yield from (_block(piece, image) for piece in run)


def _block(piece: Piece, image: Path) -> str:
    match piece.kind:
        case "figure":
            write_image(piece.content["slide"], image)
            caption = _html(unlinked(piece.content["caption"]), inline=True)
            settings = html_label(opening_settings(piece.content))
            start = figure_start(piece.content, f"figures/{image.name}")
            on_paper = f'<span class="on-paper">{settings}</span>'
            return f"{start}<figcaption>{caption}{on_paper}</figcaption></figure>"
        case "sentence":
            return f"<p>{_html(piece.content, inline=True)}</p>"
        case "choices":
            return f"<ol>{''.join(f'<li>{html_label(text)}</li>' for text in piece.content)}</ol>"
        case "code":
            colours = HtmlFormatter(noclasses=True, nobackground=True, style="xcode")
            return str(highlight(piece.content, PythonLexer(), colours))
        case "printed":
            return f'<pre class="printed">{escape(piece.content)}</pre>'
        case "html":
            return str(piece.content)
    return _html(piece.content)
