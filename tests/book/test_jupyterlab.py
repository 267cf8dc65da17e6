"""`shiplib lab`, driven through Chromium."""

import os
import re
import socket
import subprocess
import sys
import time
import urllib.request

import psutil
import pytest

pytestmark = pytest.mark.browser
TOTAL = "document.querySelector('.js-plotly-plot')?.data?.[0].y.at(-1)"
# anywidget loads a panel's script from a blob, and gives it two seconds to start.
STALL = """window.stalls = 0;
const create = URL.createObjectURL;
URL.createObjectURL = (blob) => {
    if (blob.type == "text/javascript" && window.stalls++ < 4) {
        for (const end = Date.now() + 2500; Date.now() < end; );
    }
    return create(blob);
};"""


@pytest.fixture
def lab(chromium, tmp_path):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    options = [
        *("--no-browser", "--allow-root", "--expose-app-in-browser", "--ip=127.0.0.1"),
        *(f"--port={port}", "--IdentityProvider.token=test", "--LabApp.news_url=None"),
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    private = {"JUPYTER_CONFIG_DIR": str(tmp_path / "jupyter")}
    command = [sys.executable, "-m", "shiplib", "lab", str(tmp_path / "course"), *options]
    with subprocess.Popen(command, env=os.environ | private, stdin=subprocess.DEVNULL) as server:
        try:
            for _ in range(240):
                try:
                    urllib.request.urlopen(f"http://127.0.0.1:{port}/api").close()
                    break
                except OSError:
                    time.sleep(0.5)
            yield f"http://127.0.0.1:{port}/lab/tree/notebooks/{{}}.ipynb?token=test"
        finally:
            for process in psutil.Process(server.pid).children(recursive=True):
                process.kill()


def run_all(page):
    page.set_viewport_size({"width": 1280, "height": 14_000})
    notebook = "window.jupyterapp?.shell.currentWidget"
    page.wait_for_function(f"{notebook}?.sessionContext?.session?.kernel?.status == 'idle'")
    assert page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")


def test_a_slider_is_true_after_a_stall_and_a_saved_chapter_shows_stills(lab, visit):
    page = visit("about:blank", strict=False)
    page.add_init_script(STALL)
    page.goto(lab.format("why-bulbs"))
    run_all(page)
    figure = page.locator(".jp-OutputArea", has_text="Bulb's amplitude")
    figure.get_by_text("25 %").first.wait_for()
    assert page.evaluate("window.stalls") > 0
    figure.locator(".noUi-handle").first.press("End")
    figure.get_by_text("45 %").first.wait_for()

    page.evaluate("jupyterapp.commands.execute('docmanager:save')")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    page.reload()
    page.locator("b:visible", has_text="This figure is a still picture").first.wait_for()
    assert "model not found" not in page.locator(".jp-Notebook").inner_text()


def test_widgets_call_python_and_no_markup_shows(lab, visit):
    page = visit(lab.format("resistance"), strict=False)
    run_all(page)
    opening = page.wait_for_function(TOTAL).json_value()

    page.locator(".noUi-handle").first.press("ArrowRight")
    larger_bulb = page.wait_for_function(f"{TOTAL} != {opening} && {TOTAL}").json_value()
    assert larger_bulb < opening
    page.locator(".widget-dropdown select").select_option(label="1984")
    page.wait_for_function(f"{TOTAL} != {larger_bulb}")

    # JupyterLab draws the later cells only when it is idle.
    prose = page.locator(".jp-RenderedMarkdown:visible")
    for words in ("Exercise 1", "Next:"):
        prose.filter(has_text=words).first.wait_for()
    text = "\n".join(prose.all_inner_texts())
    assert "Holtrop (1984)" in text
    assert not re.search(r"<cite|\{cite|```|\$", text)
    assert "Equal Froude numbers" not in text, "solutions start folded"
