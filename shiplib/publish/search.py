"""The site's search. Sphinx's own fetches pages for its excerpts, and so has none offline."""

import json
import shutil
from collections.abc import Iterator, Mapping
from pathlib import Path

from bs4 import BeautifulSoup

_NOT_PROSE = "script, pre, .headerlink, .download, .recorded, summary, form, div.math, span.math"


def write_search(site: Path, weights: Mapping[str, float]) -> None:
    """Replace Sphinx's index and its script. `weights` has each page's name, and its rank."""
    pages = [
        {
            "page": f"{name}.html",
            "weight": weight,
            "sections": list(_sections(site / f"{name}.html")),
        }
        for name, weight in weights.items()
    ]
    (site / "searchindex.js").write_text(f"const PAGES = {json.dumps(pages)};", encoding="utf-8")
    shutil.copy(Path(__file__).with_name("search.js"), site / "_static" / "searchtools.js")


def _sections(path: Path) -> Iterator[tuple[str, str, str]]:
    """Each one's anchor, heading and own text. The first is the page's."""
    article = BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser").select("article")[0]
    for part in article.select(_NOT_PROSE):
        part.decompose()
    for section in [one.extract() for one in article.select("section")]:
        heading = section.select("h1, h2, h3, h4")[0].extract()
        yield str(section.get("id", "")), heading.get_text(), " ".join(section.get_text().split())
