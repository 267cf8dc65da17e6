"""A `Scene` as a flat picture: its facets in perspective, shaded, and painted from the back."""

from typing import NamedTuple

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import Normalize, to_rgba

from shiplib._result import Floats
from shiplib.display.plot import Layer, Scene

_LIGHT = np.array([0.45, -0.6, 0.66])
# In lengths of the scene's longest side.
_DISTANCE = 2.2


class Facets(NamedTuple):
    """`corners[facet, 4, 2]` on the page, and `colours[facet, 4]`, the farthest first."""

    corners: Floats
    colours: Floats
    labels: Floats


def facets(scene: Scene) -> Facets:
    parts = [_painted(layer) for layer in scene.layers]
    corners, colours = (np.concatenate(part) for part in zip(*parts, strict=True))
    low, high = corners.min(axis=(0, 1)), corners.max(axis=(0, 1))
    towards_eye = np.divide(scene.eye, np.linalg.norm(scene.eye))
    right = np.cross([0, 0, 1], towards_eye)
    right /= np.linalg.norm(right)
    axes = np.column_stack([right, np.cross(towards_eye, right), towards_eye])
    labels = np.reshape([point for point, _ in scene.labels], (-1, 3))
    seen, marks = ((p - (low + high) / 2) / (high - low).max() @ axes for p in (corners, labels))
    order = np.argsort(seen[..., 2].mean(axis=1))
    return Facets(_on_page(seen)[order], colours[order], _on_page(marks))


def _on_page(seen: Floats) -> Floats:
    return seen[..., :2] / (_DISTANCE - seen[..., 2:])


def _corners(grid: Floats) -> Floats:
    cells = np.stack([grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]], axis=2)
    return cells.reshape(-1, 4, *grid.shape[2:])


def _painted(layer: Layer) -> tuple[Floats, Floats]:
    o = layer.options
    corners = _corners(np.dstack([layer.x, layer.y, o["z"]]))
    normal = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    size = np.linalg.norm(normal, axis=1)
    if o["values"] is None:
        colours = np.tile(to_rgba(layer.colour), (len(corners), 1))
    else:
        values = _corners(o["values"]).mean(axis=1)
        colours = colormaps[o["colourmap"]](Normalize(*o["limits"])(values))
    whole = size > 0
    colours = colours[whole]
    colours[:, :3] *= 0.62 + 0.38 * np.abs(normal[whole] @ _LIGHT / size[whole])[:, None]
    colours[:, 3] = o["opacity"]
    return corners[whole], colours
