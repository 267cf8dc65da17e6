"""Layers round the sections, marched out from the hull to a cylinder.

Every layer keeps the one property that a table of offsets has: it gives one breadth at each height.
Its points therefore never pass each other in height, and so a layer can close over a bulb's crown
or the hollow under a counter without folding. Heights here are from the top of the domain.
"""

import numpy as np

from shiplib._result import Floats

_FIRST_STEP, _GROWTH = 1e-4, 1.13
# The outer boundary's distance, in lengths.
_REACH = 1.5
# A step keeps at least this share of the height between two points.
_KEPT_HEIGHT = 0.7


def march(x: Floats, wall: Floats, length: float, smoothing: float) -> tuple[Floats, Floats]:
    """The layers' distances, and their points as [station, girth, layer, y or z]."""
    distances = np.append(0, np.cumsum(_FIRST_STEP * length * _GROWTH ** np.arange(80)))
    distances = distances[: np.searchsorted(distances, _REACH * length) + 1]
    layers = [wall]
    for distance, step in zip(distances[1:], np.diff(distances), strict=True):
        layers.append(_next_layer(x, layers[-1], step, distance, length, smoothing))
    points = np.stack(layers, axis=2)
    # A boundary that narrowed by a part in a thousand would suck the hull along, like a duct.
    angles = np.linspace(np.pi / 2, 0, wall.shape[1])
    rim = distances[-1] * np.c_[np.sin(angles[::-1]), -np.sin(angles)]
    return distances, points + (rim - layers[-1])[:, :, None] * (distances / distances[-1])[:, None]


def _next_layer(
    x: Floats, layer: Floats, step: float, distance: float, length: float, smoothing: float
) -> Floats:
    mirrored = np.concatenate([layer[:, 1:2] * [-1, 1], layer, layer[:, -2:-1] * [1, -1]], axis=1)
    edges = np.diff(mirrored, axis=1)
    lengths, facing = np.linalg.norm(edges, axis=-1), _unit(edges)[..., ::-1] * [1, -1]
    local, usual = (lengths[:, 1:] + lengths[:, :-1]) / 2, lengths.mean(axis=1, keepdims=True)
    normal = facing[:, 1:] + facing[:, :-1]
    normal[:, 0], normal[:, -1] = (0, -1), (1, 0)
    # Steps longer than the gaps between points would otherwise grow a saw's teeth.
    normal = _unit(_round_the_girth(_unit(normal), (step / local) ** 2))
    tangent = normal[..., ::-1] * [-1, 1]
    mitre = np.minimum(_dot(normal, facing[:, 1:]), _dot(normal, facing[:, :-1]))
    ahead = layer + step * normal / np.maximum(mitre, 0.6)

    # Crowded points spread fastest. Hollows fill, but corners are hardly cut.
    even = _round_the_girth(ahead, 2 * smoothing * step * (distance + usual / 2) / local**2)
    cut = np.minimum(_dot(even - ahead, normal), 0) * normal
    even -= 0.8 * _round_the_girth(cut, (step / local) ** 2)
    move = _along_the_ship(even, x, step * (distance + 0.002 * length)) - layer

    outwards = np.clip(_dot(move, normal), 0.4 * step, 4 * step)
    lean = np.minimum(0.2 + 4 * distance / usual, 3)[..., None]
    sideways = np.clip(_dot(move, tangent), -lean * outwards, lean * outwards)
    new = layer + outwards * normal + sideways * tangent
    new[:, 0, 0] = new[:, -1, 1] = 0
    kept = _KEPT_HEIGHT * layer[..., 1]
    new[..., 1] = np.minimum.accumulate((new[..., 1] - kept)[:, ::-1], axis=1)[:, ::-1] + kept
    return new


def _round_the_girth(layer: Floats, weight: Floats) -> Floats:
    """Smoothed, with the ends sliding on the centre plane and on the top."""
    below, above = (np.repeat(weight.T[..., None], 2, axis=-1) for _ in range(2))
    below[0] = above[-1] = 0
    above[0] *= (0, 2)
    below[-1] *= (2, 0)
    return _diffused(layer.swapaxes(0, 1), below, above).swapaxes(0, 1)


def _along_the_ship(layer: Floats, x: Floats, spread: float) -> Floats:
    gaps = np.diff(x)
    widths = np.append(gaps, gaps[-1]) + np.append(gaps[0], gaps)
    aft, fore = (2 * spread / widths * w for w in (np.append(0, 1 / gaps), np.append(1 / gaps, 0)))
    return _diffused(layer, aft[:, None, None], fore[:, None, None])


def _diffused(values: Floats, before: Floats, after: Floats) -> Floats:
    """One implicit step of diffusion along the first axis, for all the others at once."""
    carried, result = np.zeros_like(values), np.zeros_like(values)
    for k, value in enumerate(values):
        pivot = 1 + before[k] + after[k] - before[k] * carried[k - 1]
        carried[k], result[k] = after[k] / pivot, (value + before[k] * result[k - 1]) / pivot
    for k in reversed(range(len(values) - 1)):
        result[k] += carried[k] * result[k + 1]
    return result


def _dot(first: Floats, second: Floats) -> Floats:
    return np.sum(first * second, axis=-1, keepdims=True)


def _unit(vectors: Floats) -> Floats:
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300)
