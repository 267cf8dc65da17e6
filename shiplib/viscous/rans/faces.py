"""A grid as OpenFOAM wants it: a list of faces, each between two cells or on a boundary."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from shiplib._result import Floats
from shiplib.viscous.rans.grid import Grid

Indices = NDArray[np.int_]
PATCHES = ("hull", "inlet", "outlet", "centre", "top", "far")


class Faces(NamedTuple):
    """Inner faces come first, then each patch's. A triangle repeats one of its four `corners`."""

    points: Floats
    corners: Indices
    owner: Indices
    neighbour: Indices
    patches: dict[str, slice]

    def areas(self, patch: str) -> Floats:
        """Vectors that point out of the fluid."""
        a, b, c, d = self.points[self.corners[self.patches[patch]]].swapaxes(0, 1)
        return np.cross(c - a, d - b) / 2


def faces_of(grid: Grid) -> Faces:
    cells = np.where(grid.live, np.cumsum(grid.live).reshape(grid.live.shape) - 1, -1)
    nodes = np.arange(grid.points[..., 0].size).reshape(grid.points.shape[:3])
    parts = []
    for axis, ends in enumerate((("outlet", "inlet"), ("centre", "top"), ("centre", "far"))):
        order = axis, (axis + 1) % 3, (axis + 2) % 3
        n = nodes.transpose(order)
        sides = np.pad(cells.transpose(order), [(1, 1), (0, 0), (0, 0)], constant_values=-1)
        quads = np.stack([n[:, :-1, :-1], n[:, :-1, 1:], n[:, 1:, 1:], n[:, 1:, :-1]], axis=-1)
        patch = np.zeros(quads.shape[:3], int)
        patch[0], patch[-1] = PATCHES.index(ends[0]) * (axis < 2), PATCHES.index(ends[1])
        used = (sides[:-1] >= 0) | (sides[1:] >= 0)
        parts.append((quads[used], sides[:-1][used], sides[1:][used], patch[used]))
    quads, before, after, patch = map(np.concatenate, zip(*parts, strict=True))

    # Rows behind a transom close to a line, where points coincide and some faces vanish.
    places, corners = np.unique(quads, return_inverse=True)
    points, same = np.unique(grid.points.reshape(-1, 3)[places], axis=0, return_inverse=True)
    corners = same.ravel()[corners.reshape(-1, 4)]
    corners[before < 0] = corners[before < 0, ::-1]
    owner = np.where(before < 0, after, before)
    patch[(patch == 0) & ~points[corners, 1].any(axis=1)] = PATCHES.index("centre")
    patch[(before >= 0) & (after >= 0)] = -1
    kept = np.flatnonzero(np.sum(corners != np.roll(corners, 1, axis=1), axis=1) > 2)
    kept = kept[np.lexsort((after[kept], owner[kept], patch[kept]))]
    starts = np.searchsorted(patch[kept], np.arange(len(PATCHES) + 1)).tolist()
    patches = {name: slice(*starts[k : k + 2]) for k, name in enumerate(PATCHES)}
    return Faces(points, corners[kept], owner[kept], after[kept[: starts[0]]], patches)
