"""The built site in Chromium, opened from a folder."""

from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe

from shiplib.publish.sources import entries, page_name, read_toc

pytestmark = [pytest.mark.book, pytest.mark.browser]
PAGES = [page_name(place[key]) for place, key in entries(read_toc(Path(__file__).parents[2]))]
PLOTTED = """figure => JSON.stringify([...figure.querySelectorAll('.explore-plot')].map(
    plot => plot.data.map(trace => [trace.x, trace.y, trace.z, trace.surfacecolor])))"""


@pytest.fixture
def read(visit, site):
    def opened(name, **options):
        page = visit((site / f"{name}.html").as_uri(), **options)
        page.wait_for_function(
            """[...document.querySelectorAll('figure.explore')].every(
                figure => figure.querySelector('.explore-plot')?.data)"""
        )
        page.evaluate("window.MathJax?.startup?.promise")
        return page

    return opened


def serious_faults(page):
    page.evaluate("document.querySelectorAll('article details').forEach(d => d.open = true)")
    # The theme marks what scrolls as focusable a moment after the layout changes.
    page.evaluate("window.dispatchEvent(new Event('resize'))")
    page.wait_for_timeout(600)
    options = {"resultTypes": ["violations"], "preload": False}
    found = Axe().run(page, options=options).response["violations"]
    serious = [fault for fault in found if fault["impact"] in ("serious", "critical")]
    return [(fault["id"], fault["nodes"][0]["html"][:200]) for fault in serious]


@pytest.mark.parametrize("name", PAGES)
def test_every_control_moves_its_figure_from_the_keyboard(read, name):
    page = read(name)
    for figure in page.locator("figure.explore").all():
        for control in figure.locator("input, select").all():
            opening, start = figure.evaluate(PLOTTED), control.input_value()
            frames = set()
            for key in ("Home", "End"):
                control.press(key)
                frames.add(figure.evaluate(PLOTTED))
            assert frames - {opening}, control.evaluate("c => c.labels[0].textContent")
            control.evaluate(
                "(c, v) => { c.value = v; c.dispatchEvent(new Event(c.max ? 'input' : 'change')) }",
                start,
            )
    assert page.locator("mjx-merror").count() == 0
    assert serious_faults(page) == []


@pytest.mark.parametrize("name", PAGES)
def test_a_page_fits_a_phone_in_dark_mode(read, name):
    page = read(name, width=390, scheme="dark")
    assert page.evaluate("document.documentElement.dataset.theme") == "dark"
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert serious_faults(page) == []


def test_a_slider_plots_the_right_values(read):
    page = read("notebooks/why-bulbs")
    page.get_by_label("Bulb's amplitude r").fill("4")
    bow, bulb, together = page.evaluate(
        "document.querySelector('.explore-plot').data.map(trace => Math.max(...trace.y))"
    )
    assert (bow, bulb, together) == pytest.approx((1, 1, 0), abs=0.01)


def test_the_front_page_shows_its_figure_in_one_screen(read):
    box = read("index").locator(".explore-plot").bounding_box()
    assert box["y"] + box["height"] <= 800


def test_search_finds_a_chapter(visit, site):
    page = visit(f"{(site / 'search.html').as_uri()}?q=cavitation")
    page.wait_for_selector("ul.search li")
    assert "From resistance to power" in page.locator("ul.search").inner_text()


def test_the_phone_menu_opens(read):
    page = read("index", width=390)
    page.locator("button.primary-toggle:visible").click()
    page.locator("dialog[open]").get_by_role("link", name="Resistance", exact=True).click()
    page.wait_for_url("**/resistance.html")
    assert page.title().startswith("Resistance")
