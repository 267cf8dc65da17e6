"""The live side of `explore`: ipywidgets that call Python."""

from collections.abc import Callable, Sequence
from html import escape
from typing import Any

import ipywidgets
import plotly.graph_objects as go
from IPython.display import HTML, display

from shiplib.display.controls import Choice, Slider
from shiplib.display.explorer import common_limits
from shiplib.display.output import prose_html
from shiplib.display.plot import Panel
from shiplib.display.plotly_figure import Spec, describe

_WIDTH = 720


class _LivePanel:
    def __init__(self, spec: Spec) -> None:
        aspect = spec["aspect"]
        height = 380 if aspect is None else min(max(600 * aspect, 110), 360) + 110
        self.layout = spec["layout"]
        self.title = ipywidgets.HTML(spec["title"])
        size = {"template": "none", "height": height}
        self.figure = go.FigureWidget(spec["data"], self.layout | size)
        self.shape = _shape(spec)

    def update(self, spec: Spec) -> None:
        self.title.value = spec["title"]
        if _shape(spec) == self.shape:
            with self.figure.batch_update():
                for trace, new in zip(self.figure.data, spec["data"], strict=True):
                    trace.update({key: value for key, value in new.items() if key != "type"})
        else:
            self.figure.data, self.shape = (), _shape(spec)
            self.figure.add_traces(spec["data"])
        if spec["layout"] != self.layout:
            self.layout = spec["layout"]
            self.figure.update_layout(self.layout)


def _shape(spec: Spec) -> list[Any]:
    return [(trace["type"], sorted(trace)) for trace in spec["data"]]


def _widget(control: Choice) -> Any:
    kind = ipywidgets.SelectionSlider if isinstance(control, Slider) else ipywidgets.Dropdown
    return kind(
        options=[(text, index) for index, text in enumerate(control.texts)],
        value=control.start_index,
        description=control.label,
        style={"description_width": "initial"},
        layout={"width": "95%" if isinstance(control, Slider) else "max-content"},
    )


def show_live(
    frame_at: Callable[[Sequence[int]], list[Panel]], controls: list[Choice], caption: str, alt: str
) -> None:
    start = [control.start_index for control in controls]
    # The axes are set from each control's two ends, and only ever widen after that.
    seen = [frame_at(start)] + [
        frame_at([*start[:i], end, *start[i + 1 :]])
        for i, control in enumerate(controls)
        for end in {0, len(control.values) - 1} - {start[i]}
    ]
    limits = common_limits(seen)
    panels = [_LivePanel(describe(*pair)) for pair in zip(seen[0], limits, strict=True)]
    widgets = [_widget(control) for control in controls]
    trouble = ipywidgets.HTML()

    def redraw(_: Any) -> None:
        nonlocal limits
        try:
            frame = frame_at([widget.value for widget in widgets])
        except Exception as error:  # JupyterLab would hide it in the log, and the figure freeze.
            trouble.value = f"<b>{type(error).__name__}:</b> {escape(str(error))}"
            return
        trouble.value = ""
        if (wider := common_limits([*seen, frame])) != limits:
            seen.append(frame)
            limits = wider
        for panel, plot, box in zip(panels, frame, limits, strict=True):
            panel.update(describe(plot, box))

    for widget in widgets:
        widget.observe(redraw, "value")
    drawn = [part for panel in panels for part in (panel.title, panel.figure)]
    display(ipywidgets.VBox([*widgets, trouble, *drawn], layout={"max_width": f"{_WIDTH}px"}))
    display(HTML(f'<p title="{escape(alt)}">{prose_html(caption)}</p>'))
