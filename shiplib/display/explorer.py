"""`explore`: one way to make a slider, for JupyterLab, the website and paper."""

import json
from base64 import b64encode
from collections.abc import Callable, Sequence
from itertools import product
from math import prod
from typing import Any

import numpy as np

from shiplib._kinds import names_wrong_kinds
from shiplib.display.controls import Choice, Slider
from shiplib.display.output import emit_figure, is_static
from shiplib.display.plot import Panel, Plot, Scene, common_limits
from shiplib.display.plotly_figure import describe
from shiplib.display.still import draw
from shiplib.display.style import html_label

MOST_FRAMES = 1500
_GAP = 65535


@names_wrong_kinds
def explore(
    compute: Callable[..., Panel | Sequence[Panel]], *, caption: str, alt: str, **controls: Choice
) -> None:
    """Show a figure that follows its controls.

    In JupyterLab the controls are ipywidgets that call `compute`. In a build, every combination
    (1,500 at most) is computed and shipped as data, and the PDF shows the opening frame.

    Parameters
    ----------
    compute : callable
        Takes each control's value by name. Returns a `Plot` or a `Scene`, or a list of them,
        the same number for every value. A title can carry a read-out.
    caption, alt : str
        As for `show`.
    **controls : Slider or Choice
    """
    for name, control in controls.items():
        if not isinstance(control, Choice):
            raise ValueError(f"{name} is {control!r}, but must be a Slider or a Choice")

    def frame_at(indices: Sequence[int]) -> list[Panel]:
        chosen = zip(controls.items(), indices, strict=True)
        panels = compute(**{name: control.values[i] for (name, control), i in chosen})
        return [panels] if isinstance(panels, Plot | Scene) else list(panels)

    if not is_static():
        from shiplib.display.widgets import show_live

        show_live(frame_at, list(controls.values()), caption, alt)
        return

    sizes = [len(control.values) for control in controls.values()]
    if prod(sizes) > MOST_FRAMES:
        raise ValueError(
            f"the controls make {prod(sizes)} frames; use fewer values, for {MOST_FRAMES} at most"
        )
    frames = {indices: frame_at(indices) for indices in product(*map(range, sizes))}
    limits = common_limits(list(frames.values()))
    pool = _Pool()
    explorer = {
        "controls": [_describe_control(control) for control in controls.values()],
        "frames": [
            [pool.add(describe(panel, box)) for panel, box in zip(frame, limits, strict=True)]
            for frame in frames.values()
        ],
        "pool": pool.items,
    }
    opening = frames[tuple(control.start_index for control in controls.values())]
    slides = [(draw(opening, limits, slide=True), caption)]
    emit_figure(draw(opening, limits), caption, alt, explorer=explorer, slides=slides)


def _describe_control(control: Choice) -> dict[str, Any]:
    return {
        "label": html_label(control.label),
        "texts": control.texts,
        "start": control.start_index,
        "slider": isinstance(control, Slider),
    }


class _Pool:
    """Stores each distinct array and dictionary once. Frames repeat most of each other."""

    def __init__(self) -> None:
        self.items: list[Any] = []
        self._places: dict[str, int] = {}

    def add(self, value: Any) -> Any:
        if isinstance(value, np.ndarray):
            item = _packed(value)
        elif isinstance(value, dict):
            item = {key: self.add(part) for key, part in value.items()}
        elif isinstance(value, list | tuple):
            item = [self.add(part) for part in value]
        else:
            return value.item() if isinstance(value, np.generic) else value
        place = self._places.setdefault(json.dumps(item), len(self.items))
        if place == len(self.items):
            self.items.append(item)
        return {"$": place}


def _packed(array: np.ndarray) -> Any:
    """Sixteen bits a value, finer than any screen; exact where a log axis might need it."""
    known = np.isfinite(array)
    low, high = (array[known].min(), array[known].max()) if known.any() else (0.0, 0.0)
    if array.ndim == 1 and (array.size < 12 or 0 < 300 * low < high):
        return [float(f"{v:.6g}") if np.isfinite(v) else None for v in array]
    step = (high - low) / (_GAP - 1)
    levels = np.where(known, np.rint((np.where(known, array, low) - low) / (step or 1)), _GAP)
    return {
        "packed": b64encode(levels.astype("<u2").tobytes()).decode(),
        "low": float(low),
        "step": float(step),
        "columns": array.shape[1] if array.ndim == 2 else 0,
    }
