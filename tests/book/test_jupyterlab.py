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
            yield f"http://127.0.0.1:{port}/lab/tree/notebooks/resistance.ipynb?token=test"
        finally:
            for process in psutil.Process(server.pid).children(recursive=True):
                process.kill()


def test_widgets_call_python_and_no_markup_shows(lab, visit):
    page = visit(lab, strict=False)
    page.set_viewport_size({"width": 1280, "height": 12_000})
    notebook = "window.jupyterapp?.shell.currentWidget"
    page.wait_for_function(f"{notebook}?.sessionContext?.session?.kernel?.status == 'idle'")
    assert page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    opening = page.wait_for_function(TOTAL).json_value()

    page.locator(".noUi-handle").first.press("ArrowRight")
    larger_bulb = page.wait_for_function(f"{TOTAL} != {opening} && {TOTAL}").json_value()
    assert larger_bulb < opening
    page.locator(".widget-dropdown select").select_option(label="1984")
    page.wait_for_function(f"{TOTAL} != {larger_bulb}")

    text = "\n".join(page.locator(".jp-RenderedMarkdown:visible").all_inner_texts())
    assert "Holtrop (1984)" in text and "Exercise 1" in text
    assert not re.search(r"<cite|\{cite|```|\$", text)
    assert "Equal Froude numbers" not in text, "solutions start folded"
