"""The built book: its ledger, its pages and its PDF."""

import codecs
import io
import re
from pathlib import Path

import nbformat
import pandas as pd
import pytest
from bs4 import BeautifulSoup
from pybtex.database import parse_file

from shiplib.course.answers import Answer
from shiplib.course.checking import answers_of
from shiplib.publish.sources import chapters, read_toc

pytestmark = pytest.mark.book
ROOT = Path(__file__).parents[2]


def read(path):
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def test_the_ledger_covers_every_study_and_explains_every_gap(site):
    ledger = read(site / "ledger.csv")
    released = "study source quantity printed computed unit verdict reason"
    assert " ".join(ledger.columns) == f"{released} stand_in"
    assert (site / "ledger.csv").read_bytes().startswith(codecs.BOM_UTF8), "or Excel garbles it"
    assert (ledger.computed != "").all()
    studies = {"holtrop", "lecture", "pollution-vessel", "ulcs", "lng-fleet", "gooseneck-ferry"}
    assert set(ledger.study) == studies
    assert (ledger[ledger.verdict != "reproduced"].reason != "").all()
    assert not ledger.duplicated(["study", "source", "quantity"]).any()


def test_the_ledger_opens_with_ten_findings(site):
    page = BeautifulSoup((site / "ledger.html").read_text(encoding="utf-8"), "html.parser")
    first = page.select_one("article ol, article table")
    assert first.name == "ol" and len(first("li")) == 10


def test_every_reference_is_cited_and_says_where_it_was_published(site):
    pages = "".join(path.read_text(encoding="utf-8") for path in site.glob("notebooks/*.html"))
    page = BeautifulSoup((site / "references.html").read_text(encoding="utf-8"), "html.parser")
    for key, entry in parse_file(ROOT / "book" / "references.bib").entries.items():
        assert f'references.html#cite-{key}"' in pages, key
        assert entry.fields.get("howpublished", "")[:15] in page.get_text(), key


def test_no_verdict_has_changed(site):
    pinned, built = read(ROOT / "book" / "ledger.csv"), read(site / "ledger.csv")
    exact = ["study", "source", "quantity", "printed", "verdict", "stand_in"]
    assert built[exact].to_numpy().tolist() == pinned[exact].to_numpy().tolist()


def test_the_ledger_that_students_get_has_the_computed_values(site):
    number = r"\d+\.?\d*"
    pinned, built = read(ROOT / "book" / "ledger.csv"), read(site / "ledger.csv")
    for old, new in zip(pinned.computed, built.computed, strict=True):
        for was, now in zip(re.findall(number, old), re.findall(number, new), strict=True):
            last_digit = 10.0 ** -len(was.partition(".")[2])
            assert float(now) == pytest.approx(float(was), rel=0.01, abs=1.01 * last_digit), old


def test_pages_are_small_and_their_figures_and_links_whole(site):
    for path in site.glob("**/*.html"):
        if "_static" in path.parts:
            continue
        assert path.stat().st_size < 3e6, path
        page = BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")
        images = page.select("article img")
        assert all(len(image.get("alt", "")) > 20 for image in images), path
        targets = [image["src"] for image in images] + [a["href"] for a in page.select("article a")]
        local = {target.partition("#")[0] for target in targets if "://" not in target}
        assert [name for name in local if not (path.parent / name).exists()] == [], path


def test_each_chapter_can_be_downloaded(site):
    for source in ROOT.glob("notebooks/*.ipynb"):
        own, copy = (nbformat.read(p, 4).cells for p in (source, site / "notebooks" / source.name))
        assert [c.source for c in copy if c.cell_type == "markdown"] == [
            c.source for c in own if c.cell_type == "markdown"
        ]
        assert not any(re.search(r"^ *assert ", c.source, re.M) or c.get("outputs") for c in copy)


def test_a_page_has_vector_figures_a_box_for_each_answer_no_plumbing_and_the_licence(site):
    for entry in chapters(read_toc(ROOT)):
        page = BeautifulSoup((site / f"{entry}.html").read_text(encoding="utf-8"), "html.parser")
        assert all(image["src"].endswith(".svg") for image in page.select("figure img"))
        numbers = [one for one in answers_of(Path(entry).name).values() if isinstance(one, Answer)]
        assert len(page.select("form.check")) == len(numbers)
        assert "CC BY 4.0" in page.select_one("footer.bd-footer-content").get_text()
        in_view = [code.get_text() for code in page("pre") if not code.find_parent("details")]
        assert not re.search(r"^(import|from) |^ *assert ", "\n".join(in_view), re.M), entry
    assert "<image" not in (site / "figures" / "resistance-1.svg").read_text(encoding="utf-8")


def test_the_site_states_its_versions(site):
    assert f"pandas {pd.__version__}" in (site / "running.html").read_text(encoding="utf-8")


def test_the_pdf_holds_the_whole_book(latex, site):
    from pypdf import PdfReader

    book = PdfReader(io.BytesIO((site / "book.pdf").read_bytes()))
    text = "".join(page.extract_text() for page in book.pages)
    assert all(words in text for words in ("Holtrop", "gooseneck", "Shown at", "Solution"))
    figures = sum("-narrow" not in path.stem for path in (site / "figures").glob("*.svg"))
    drawn = sum(len(page["/Resources"].get("/XObject", ())) for page in book.pages)
    assert drawn >= figures
