"""The live side of `explore`: ipywidgets that call Python."""

import json
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from html import escape
from importlib.resources import files
from typing import Any

import anywidget
import ipywidgets
import numpy as np
import traitlets
from IPython.display import HTML, display

from shiplib._checks import caught_warnings, without_warnings
from shiplib.display.controls import Choice, Slider
from shiplib.display.output import figure_html, grouped, prose_html, warning_html
from shiplib.display.plot import Panel, common_limits
from shiplib.display.plotly_figure import PLOTLY_JS, describe
from shiplib.display.still import draw, images
from shiplib.display.style import html_label

FrameAt = Callable[[Sequence[int]], list[Panel]]
_WIDTH = 720
# A notebook keeps this still, but not its widgets. Only one of the two is seen at a time.
_STILL = """<style>
body:has(.live-{id}:not(.jupyter-widgets-disconnected)) .still-{id},
.live-{id}.jupyter-widgets-disconnected,
.jp-OutputArea:has(.still-{id}) .jp-OutputArea-output.jupyter-widgets:not(:has(*))
{{ display: none !important; }}
</style><div class="still-{id}"><p><b>This figure is a still picture.</b>
To get its sliders, choose Run → Run All Cells.</p>{figure}</div><p>{caption}</p>"""


def _script(name: str) -> str:
    return (files("shiplib.display") / name).read_text(encoding="utf-8")


@cache
def _plotly_library() -> Any:
    """Carries plotly.js to the browser, once for all of a kernel's figures. It is never shown."""
    return ipywidgets.Textarea(PLOTLY_JS.read_text(encoding="utf-8"))


class _LivePanel(anywidget.AnyWidget):
    """On a page that stalls, anywidget may draw a panel and then drop every later message to it.

    So the browser says `hello`, we `echo` that, and the browser answers with what it has `heard`.
    """

    _esm = _script("panel.js") + _script("widget.js")
    library = traitlets.Unicode().tag(sync=True)
    spec = traitlets.Unicode().tag(sync=True)
    alt = traitlets.Unicode().tag(sync=True)
    count = traitlets.Int().tag(sync=True)
    hello = traitlets.Unicode().tag(sync=True)
    echo = traitlets.Unicode().tag(sync=True)
    heard = traitlets.Unicode().tag(sync=True)

    @traitlets.observe("hello")
    def _reply(self, _: Any) -> None:
        self.echo = self.hello

    @property
    def listens(self) -> bool:
        return self.heard == self.hello != ""


def _spec(panel: Panel, limits: Any) -> str:
    def listed(array: Any) -> Any:
        return np.ma.masked_invalid(array).tolist()

    return json.dumps(describe(panel, limits), default=listed)


def _row(control: Choice) -> Any:
    """A widget's own description would lose its subscripts."""
    is_slider = isinstance(control, Slider)
    widget = (ipywidgets.SelectionSlider if is_slider else ipywidgets.Dropdown)(
        options=[(text, index) for index, text in enumerate(control.texts)],
        value=control.start_index,
        tooltip=control.label,
        layout={"flex": "1"} if is_slider else {"width": "max-content"},
    )
    label = ipywidgets.HTML(html_label(control.label), layout={"min_width": "30%"})
    return ipywidgets.HBox([label, widget])


def _frames_at_ends(frame_at: FrameAt, controls: list[Choice]) -> list[list[Panel]]:
    """With the reader's own ship an end may be impossible, which is said if a slider gets there."""
    start, frames = [control.start_index for control in controls], []
    for i, control in enumerate(controls):
        for end in {0, len(control.values) - 1} - {start[i]}:
            with suppress(ValueError), without_warnings(UserWarning):
                frames.append(frame_at([*start[:i], end, *start[i + 1 :]]))
    return frames


class _LiveFigure:
    def __init__(self, frame_at: FrameAt, controls: list[Choice], alt: str) -> None:
        self._frame_at, self._alt = frame_at, alt
        # The axes are set from each control's two ends, and only ever widen after that.
        self._seen = _frames_at_ends(frame_at, controls)
        self._rows = list(map(_row, controls))
        self._notes, self._panels = ipywidgets.HTML(), ipywidgets.VBox()
        self.box = ipywidgets.VBox([*self._rows, self._panels, self._notes])
        self.box.layout.max_width = f"{_WIDTH}px"
        for row in self._rows:
            row.children[1].observe(lambda _: self.redraw(), "value")

    def redraw(self, expected: type[Exception] = Exception) -> tuple[list[Panel], list[Any]] | None:
        """The frame now shown and its limits, if there is one."""
        try:
            with caught_warnings() as doubts:
                frame = self._frame_at([row.children[1].value for row in self._rows])
        except expected as error:  # JupyterLab would hide it in the log, and the figure freeze.
            self._notes.value = f"<b>There is no figure at this setting:</b> {escape(str(error))}"
            self._panels.layout.display = "none"
            return None
        self._notes.value = "".join(map(warning_html, grouped(doubts)))
        self._panels.layout.display = None
        limits = common_limits([*self._seen, frame])
        if not self._seen or limits != common_limits(self._seen):
            self._seen.append(frame)
        self._send(list(map(_spec, frame, limits)))
        return frame, limits

    def _send(self, specs: list[str]) -> None:
        old = self._panels.children
        if old and all(panel.listens for panel in old):
            for panel, spec in zip(old, specs, strict=True):
                panel.spec = spec
            return
        # A new panel carries its frame from the start, and so needs no message.
        common = {"library": _plotly_library().model_id, "alt": self._alt, "count": len(specs)}
        self._panels.children = [_LivePanel(spec=spec, **common) for spec in specs]
        for panel in old:
            panel.close()


def show_live(frame_at: FrameAt, controls: list[Choice], caption: str, alt: str) -> None:
    live, still = _LiveFigure(frame_at, controls, alt), ""
    if opening := live.redraw(expected=ValueError):
        inches, [image] = images(draw(*opening), "png")
        still = figure_html(image, "png", inches, "", alt)
    name = live.box.model_id
    display(live.box.add_class(f"live-{name}"))
    display(HTML(_STILL.format(id=name, figure=still, caption=prose_html(caption))))
