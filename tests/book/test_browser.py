"""The built site in Chromium, opened from a folder."""

from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe

from shiplib.course import check
from shiplib.publish.sources import entries, page_name, read_toc

pytestmark = [pytest.mark.book, pytest.mark.browser]
PAGES = [page_name(place[key]) for place, key in entries(read_toc(Path(__file__).parents[2]))]
PLOTTED = """figure => JSON.stringify([...figure.querySelectorAll('.explore-plot')].map(
    plot => plot.data.map(trace => [trace.x, trace.y, trace.z, trace.surfacecolor])))"""
CLIPPED = """() => {
    const scrolled = [...document.querySelectorAll('article :is(div, pre, table)')].filter(
        box => getComputedStyle(box).overflowX != 'visible' && box.clientWidth > 1
            && box.scrollWidth > box.clientWidth + 1);
    const cut = [...document.querySelectorAll('.main-svg :is(.infolayer, .cartesianlayer) text')]
        .filter(text => {
            const own = text.getBoundingClientRect();
            const plot = text.closest('.explore-plot').getBoundingClientRect();
            return own.width && (own.left < plot.left - 2 || own.right > plot.right + 2);
        });
    const maths = [...document.querySelectorAll('article div.math')].filter(box =>
        box.querySelector('mjx-itable')?.getBoundingClientRect().left
            < box.getBoundingClientRect().left - 1);
    return [...scrolled, ...cut, ...maths].map(item => item.textContent.trim().slice(0, 60));
}"""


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
    # The API's entries all come from one template, and a check of hundreds takes a minute.
    page.locator("section > dl.py").evaluate_all(
        "entries => entries.slice(20).forEach(entry => entry.classList.add('repeated'))"
    )
    page.evaluate("document.querySelectorAll('article details').forEach(d => d.open = true)")
    # The theme marks what scrolls as focusable a moment after the layout changes.
    page.evaluate("window.dispatchEvent(new Event('resize'))")
    page.wait_for_function(
        """[...document.querySelectorAll(`pre, .nboutput > .output_area, .cell_output > .output,
            .jp-RenderedHTMLCommon, .pst-scrollable-table-container`)].every(box =>
            box.tabIndex === 0
            || (box.scrollWidth <= box.clientWidth && box.scrollHeight <= box.clientHeight))"""
    )
    options = {"resultTypes": ["violations"], "preload": False}
    found = Axe().run(page, {"exclude": [".repeated"]}, options).response["violations"]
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


@pytest.mark.parametrize("name", [*PAGES, "genindex"])
def test_a_page_fits_a_phone_in_dark_mode(read, name):
    page = read(name, width=360, scheme="dark")
    assert page.evaluate("document.documentElement.dataset.theme") == "dark"
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert serious_faults(page) == []
    assert page.evaluate(CLIPPED) == []


def test_a_slider_plots_the_right_values(read):
    page = read("notebooks/why-bulbs")
    page.get_by_label("Bulb's amplitude r").fill("4")
    figure = page.locator("figure.explore", has=page.get_by_label("Bulb's amplitude r"))
    bow, bulb, together = figure.locator(".explore-plot").first.evaluate(
        "plot => plot.data.map(trace => Math.max(...trace.y))"
    )
    assert (bow, bulb, together) == pytest.approx((1, 1, 0), abs=0.01)


@pytest.mark.parametrize("name", ["index", "notebooks/why-bulbs"])
def test_the_book_opens_on_a_bow_that_turns_and_harms_in_one_move(read, name):
    page = read(name)
    plot, title = page.locator(".explore-plot").first, page.locator(".explore-title").first
    box = plot.bounding_box()
    assert box["y"] + box["height"] <= 800
    assert "cuts" in title.inner_text()
    page.get_by_label("Speed").first.press("Home")
    assert "raises" in title.inner_text()

    scene = "document.querySelector('.explore-plot')._fullLayout.scene._scene"
    page.wait_for_function(f"{scene}?.glplot?.camera")
    before = page.evaluate(f"{scene}.getCamera().eye.y")

    def drag():
        box = plot.bounding_box()
        page.mouse.move(box["x"] + 200, box["y"] + 150)
        page.mouse.down()
        page.mouse.move(box["x"] + 260, box["y"] + 150, steps=2)
        page.mouse.up()
        page.evaluate("new Promise(done => requestAnimationFrame(done))")
        return abs(page.evaluate(f"{scene}.getCamera().eye.y") - before)

    # The camera coasts until the next frame, so on a busy machine one drag may end anywhere.
    assert any(drag() > 0.2 for _ in range(20))


def test_the_ship_leaves_the_wheel_to_the_page_and_buttons_turn_her(read):
    page = read("index")
    scene = "document.querySelector('.explore-plot')._fullLayout.scene._scene"
    page.wait_for_function(f"{scene}?.glplot?.camera")
    side = page.evaluate(f"{scene}.getCamera().eye.y")
    page.locator(".explore-plot").first.hover()
    page.mouse.wheel(0, 200)
    page.wait_for_function("scrollY > 100")
    page.get_by_role("button", name="Turn left").click()
    page.wait_for_function(f"Math.abs({scene}.getCamera().eye.y - ({side})) > 0.2")
    page.get_by_role("button", name="Reset view").click()
    page.wait_for_function(f"Math.abs({scene}.getCamera().eye.y - ({side})) < 0.01")


def test_without_webgl_the_ship_is_a_still_and_nobody_is_told_to_drag_her(visit, site):
    page = visit("about:blank")
    page.add_init_script("HTMLCanvasElement.prototype.getContext = () => null")
    page.goto((site / "index.html").as_uri())
    page.get_by_text("This is a still picture").wait_for()
    assert page.locator("figure.explore img").first.is_visible()
    assert "drag" not in page.locator("article").inner_text().lower()


def test_an_answer_stays_folded_until_the_reader_commits_to_a_choice(read):
    page = read("notebooks/resistance")
    reason = page.get_by_text("Even on this fast ship")
    question = page.locator("div.predict", has_text="Near 26 knots")
    page.get_by_label("Near 26 knots").press("ArrowDown")
    assert page.get_by_label("Near 28 knots").is_checked() and not reason.is_visible()
    question.get_by_role("button").click()
    assert reason.is_visible() and page.get_by_text("You chose: Near 28 knots").is_visible()
    page.get_by_label("Not even by 28 knots").check()
    question.get_by_role("button").click()
    assert page.get_by_text("You were right").is_visible()


def test_a_box_takes_a_unit_and_drops_its_verdict_when_the_answer_changes(read):
    box = read("notebooks/why-bulbs").locator("form.check").nth(1)
    answer, status = box.get_by_role("textbox"), box.get_by_role("status")
    for text, verdict in (("0.25", "0.25 is not it. It is too low."), ("49 %", "Correct")):
        answer.fill(text)
        answer.press("Enter")
        assert status.inner_text().startswith(verdict)
    answer.press("Backspace")
    assert status.is_hidden() and "right" not in box.get_attribute("class")


def test_a_box_judges_as_check_does(read):
    box = read("notebooks/power").locator("form.check").first

    def verdict(text):
        box.get_by_role("textbox").fill(text)
        box.get_by_role("button").click()
        return box.get_by_role("status").inner_text()

    for value in (6990, 6.99, 9070, -6990, 5000, 9999):
        assert verdict(str(value)) == check("power", 1, value).message
    for text in ("6,990", " 6 990 kW", "6990,5", "6.99e3"):
        assert verdict(text).startswith("Correct")
    for text in ("", "<b>7</b>", "1e999", "6990 or 7"):
        assert verdict(text).startswith("Give one number, in kW")


def test_search_finds_a_chapter(visit, site):
    page = visit(f"{(site / 'search.html').as_uri()}?q=cavitation")
    page.wait_for_selector("ul.search li")
    assert "From resistance to power" in page.locator("ul.search").inner_text()


def test_search_puts_the_chapter_that_teaches_a_thing_near_the_top_with_an_excerpt(visit, site):
    page = visit(f"{(site / 'search.html').as_uri()}?q=Kracht")
    page.wait_for_selector("ul.search li")
    assert "Shaping a bulb" in str(page.locator("ul.search a").all_inner_texts()[:2])
    assert "Kracht" in page.locator("ul.search mark").first.inner_text()


def test_the_ledger_finds_a_printed_number_and_filters_by_verdict(read):
    page = read("ledger")
    rows = page.locator(".ledger tbody tr:visible")
    page.locator("form.ledger-filter select").select_option("differs")
    assert set(rows.locator("td:nth-child(5)").all_inner_texts()) == {"differs"}
    page.locator("form.ledger-filter select").select_option("")
    page.get_by_label("Find a number").fill("1,793")
    assert rows.count() == 1 and "1793" in rows.inner_text().replace(",", "")


def test_the_phone_menu_opens(read):
    page = read("index", width=390)
    page.locator("button.primary-toggle:visible").click()
    page.locator("dialog[open]").get_by_role("link", name="Resistance", exact=True).click()
    page.wait_for_url("**/resistance.html")
    assert page.title().startswith("Resistance")
