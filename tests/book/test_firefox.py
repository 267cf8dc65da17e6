"""The built site in Firefox. Playwright drives only its own build, so we speak WebDriver BiDi."""

import json
import re
import subprocess
from contextlib import closing

import pytest
import websocket

pytestmark = [pytest.mark.book, pytest.mark.browser]
UNTIL = """new Promise(function look(done) {{
    const value = {};
    value ? done(value) : setTimeout(look, 50, done);
}})"""


class Tab:
    def __init__(self, socket):
        self.socket, self.errors = socket, []
        self.send("session.new", capabilities={})
        self.send("session.subscribe", events=["log.entryAdded"])
        self.context = self.send("browsingContext.create", type="tab")["context"]

    def send(self, method, **params):
        self.socket.send(json.dumps({"id": 1, "method": method, "params": params}))
        while "id" not in (reply := json.loads(self.socket.recv())):
            if reply["params"]["level"] == "error":
                self.errors.append(reply["params"]["text"])
        assert reply["type"] == "success", reply
        return reply["result"]

    def open(self, path):
        url = path.as_uri()
        self.send("browsingContext.navigate", context=self.context, url=url, wait="complete")

    def until(self, expression):
        """Its value, once that is true."""
        code, target = UNTIL.format(expression), {"context": self.context}
        found = self.send("script.evaluate", expression=code, target=target, awaitPromise=True)
        assert found["type"] == "success", found
        return found["result"].get("value")


@pytest.fixture
def tab(firefox, tmp_path):
    command = [firefox, "--headless", "--offline", "--profile", tmp_path]
    command += ["--remote-debugging-port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            found = next(filter(None, (re.search(r"ws://\S+", line) for line in process.stderr)))
            socket = websocket.create_connection(f"{found[0]}/session", 120, suppress_origin=True)
            with closing(socket):
                yield Tab(socket)
        finally:
            process.terminate()


def test_sliders_maths_answer_boxes_and_slides_work(tab, site):
    tab.open(site / "notebooks" / "why-bulbs.html")
    title = (
        "[...document.querySelectorAll('.explore-title')].find(t => /energy/i.test(t.innerText))"
    )
    assert "25" in tab.until(f"{title}?.innerText")
    slider = f"{title}.closest('figure').querySelector('input')"
    tab.until(f"({slider}.value = {slider}.max, {slider}.dispatchEvent(new Event('input')))")
    assert "45" in tab.until(f"{title}.innerText")
    assert tab.until("document.querySelectorAll('mjx-container').length") > 10

    box = "document.querySelectorAll('form.check')[1]"
    answer = f"{box}.querySelector('input').value = '49 %', {box}.requestSubmit()"
    assert "Correct" in tab.until(f"({answer}, {box}.innerText)")

    # Leaving while a font still loads would log an error.
    tab.until("MathJax.startup.promise.then(() => document.fonts.ready).then(() => true)")
    tab.open(site / "slides" / "resistance.html")
    assert tab.until("Reveal.isReady() && (Reveal.next(), Reveal.getIndices().h)") == 1
    assert tab.errors == []
