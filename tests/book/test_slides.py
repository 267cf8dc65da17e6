"""The decks, in Chromium, opened from a folder."""

import io
import re
from pathlib import Path

import pytest
from pypdf import PdfReader

from shiplib.publish.sources import chapters, read_toc

pytestmark = [pytest.mark.book, pytest.mark.browser]
NAMES = [Path(entry).name for entry in chapters(read_toc(Path(__file__).parents[2]))]
FAULTS = """() => {
    const slide = Reveal.getCurrentSlide(), body = slide.querySelector('.body');
    const small = [...body.querySelectorAll('p, li, td, pre, figcaption, label')].some(
        text => parseFloat(getComputedStyle(text).fontSize) < 22);
    return Object.entries({
        tall: body.lastElementChild.getBoundingClientRect().bottom
            > body.getBoundingClientRect().bottom + 2,
        wide: [...body.querySelectorAll('table')].some(t => t.offsetWidth > body.clientWidth + 1),
        'small print': small,
        'no notes': slide.querySelector('.notes').textContent.trim().length < 20,
        'bad maths': slide.querySelector('mjx-merror, merror'),
        markup: /\\*\\*|\\$|\\]\\(/.test([...body.querySelectorAll('p, li')].map(p => p.innerText)),
        'no image': [...slide.querySelectorAll('img')].some(image => !image.naturalWidth),
    }).filter(([, found]) => found).map(([fault]) => fault);
}"""
DRAWN = """[...Reveal.getCurrentSlide().querySelectorAll('figure.explore')].every(
    figure => figure.querySelector('.explore-plot')?.data)"""


@pytest.fixture
def present(visit, site):
    def opened(name):
        page = visit((site / "slides" / f"{name}.html").as_uri())
        page.wait_for_function("Reveal.isReady() && MathJax.startup?.promise")
        page.evaluate("MathJax.startup.promise.then(() => document.fonts.ready).then(() => 0)")
        return page

    return opened


@pytest.mark.parametrize("name", NAMES)
def test_every_slide_fits_has_notes_and_prints_on_its_own_page(present, name):
    page = present(name)
    count = page.evaluate("Reveal.getTotalSlides()")
    assert 15 <= count <= 25
    assert page.locator("section.question").count() == page.locator("section.answer").count() > 0
    assert page.evaluate("[...document.fonts].every(font => font.status == 'loaded')")
    paper = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True))).pages
    assert len(paper) == count and all(sheet.extract_text().strip() for sheet in paper)

    for number in range(count):
        page.evaluate("number => Reveal.slide(number)", number)
        page.wait_for_function(DRAWN)
        assert page.evaluate(FAULTS) == [], f"slide {number + 1}"


def test_a_slider_is_live_and_the_clicker_still_turns_the_slide(present):
    page = present("why-bulbs")
    page.keyboard.press("PageDown")
    page.wait_for_function(DRAWN)
    title = page.locator("section.present .explore-title").first
    assert "cuts" in title.inner_text()
    page.locator("section.present").get_by_label("Speed").click(position={"x": 3, "y": 8})
    assert "raises" in title.inner_text()
    page.keyboard.press("PageDown")
    assert page.evaluate("Reveal.getIndices().h") == 2


@pytest.mark.parametrize("keys", [["PageDown"], ["ArrowRight"], ["Escape", "Space"]])
def test_a_slider_that_has_the_focus_does_not_keep_the_clicker(present, keys):
    page = present("why-bulbs")
    page.keyboard.press("PageDown")
    page.wait_for_function(DRAWN)
    slider = page.locator("section.present").get_by_label("Speed")
    setting = slider.input_value()
    slider.focus()
    for key in keys:
        page.keyboard.press(key)
    assert page.evaluate("Reveal.getIndices().h") == 2
    assert page.get_by_label("Speed").first.input_value() == setting


def test_the_design_deck_states_its_saving(present):
    slides = " ".join(present("design-a-bulb").locator(".body").all_text_contents())
    assert re.search(r"saves? [\d.]+\s±\s[\d.]+\s%", slides)


def test_the_speaker_gets_the_notes_in_a_second_window(present):
    page = present("resistance")
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    opened.value.get_by_text("A bulb reduces one part").wait_for()
    assert "Time" in opened.value.locator("#speaker-controls").text_content()
