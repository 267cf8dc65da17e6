"""Flat source panels, and the velocities they induce."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import numba
import numpy as np
from numpy.typing import NDArray

from shiplib._result import Floats
from shiplib.waves.panels import kernels

Singles = NDArray[np.float32]

# Beyond this many panel radii the far-field formula is within 0.4 % of the exact one.
_NEAR_RADII = 4.0


@dataclass(frozen=True)
class Stencil:
    """A difference formula at each point: `weights[k, i]` multiplies point `neighbours[k, i]`."""

    neighbours: NDArray[np.uint32]
    weights: Floats

    def __call__(self, values: Floats) -> Floats:
        return (self.weights * values[self.neighbours]).sum(axis=0)


def quadrilaterals(grid: Floats) -> Floats:
    """The corners [i, j, 4, 3] of the cells of a grid of points [i + 1, j + 1, 3]."""
    return np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]], axis=2)


class Sources:
    """Panels on the side y > 0, each with its mirror image in the centreplane.

    `corners` is [panel, 4, 3], anticlockwise seen from the water; a twisted panel is flattened.
    A double body is mirrored in z = 0 as well.
    """

    def __init__(self, corners: Floats, *, double_body: bool) -> None:
        vector = np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) / 2
        self.area: Floats = np.linalg.norm(vector, axis=1)
        self.normal: Floats = vector / self.area[:, None]
        middle = corners.mean(axis=1, keepdims=True)
        flat = corners - middle
        flat -= np.einsum("pcd,pd->pc", flat, self.normal)[..., None] * self.normal[:, None]
        following = np.roll(flat, -1, axis=1)
        fan = np.einsum("pcd,pd->pc", np.cross(flat, following), self.normal) / 2
        shift = np.einsum("pc,pcd->pd", fan, flat + following) / (3 * self.area[:, None])
        moments = sum(
            np.einsum("pc,pcd,pce->pde", fan / 12, arm, arm)
            for arm in (flat, following, flat + following)
        ) - np.einsum("p,pd,pe->pde", self.area, shift, shift)
        self.centre: Floats = middle[:, 0] + shift
        radius = np.linalg.norm(flat - shift[:, None], axis=2).max(axis=1)
        self._images = 4 if double_body else 2
        self._records = np.column_stack(
            [
                self.centre,
                self.normal,
                (flat + middle).reshape(-1, 12),
                self.area,
                moments[:, [0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]],
                (_NEAR_RADII * radius) ** 2,
            ]
        ).copy(order="C")

    def __len__(self) -> int:
        return len(self.area)

    @property
    def wet_side(self) -> Floats:
        """The centroids, moved just into the water so that a panel sees its own outflow."""
        return self.centre + 1e-10 * self.normal

    def velocity(self, strengths: Floats, points: Floats) -> Floats:
        """The velocity [point, 3] that these source strengths induce."""
        exact, rounded = _by_axis(points, np.float64), _by_axis(points, np.float32)
        strengths = np.array(strengths, dtype=float)

        def part(panels: slice) -> Singles:
            out, skipped = np.zeros_like(rounded), np.empty(len(points), np.int32)
            kernels.sum_velocity(
                self._records[panels], self._images, strengths[panels], exact, rounded, out, skipped
            )
            return out

        return np.sum(_in_threads(part, len(self)), axis=0, dtype=float).T

    def influence(
        self,
        points: Floats,
        direct: Floats,
        differenced: Floats | None = None,
        stencil: Stencil | None = None,
    ) -> Singles:
        """The matrix [point, panel] of direct·v + stencil(differenced·v), for unit strengths."""
        count = len(points)
        if differenced is None or stencil is None:
            differenced = np.empty((0, 3))
            stencil = Stencil(np.empty((0, count), np.uint32), np.empty((0, count)))
        out = np.empty((len(self), count), np.float32)
        given: tuple[Any, ...] = (
            _by_axis(points, np.float64),
            *(_by_axis(vectors, np.float32) for vectors in (points, direct, differenced)),
            stencil.neighbours,
            stencil.weights.astype(np.float32),
        )

        def part(panels: slice) -> None:
            work, skipped = np.empty((4, count), np.float32), np.empty(count, np.int32)
            kernels.fill_influence(
                self._records[panels], self._images, *given, work, skipped, out[panels]
            )

        _in_threads(part, len(self))
        return out.T


def _by_axis(vectors: Floats, dtype: type) -> NDArray[Any]:
    return np.array(vectors.T, dtype=dtype, order="C")


def _in_threads(work: Callable[[slice], Any], count: int) -> list[Any]:
    # Plain threads, because Numba's own pool may not be entered from two threads at once, as a
    # Dask worker would. The parts are fixed so that sums do not depend on the number of threads.
    parts = [slice(start, start + 256) for start in range(0, count, 256)]
    with ThreadPoolExecutor(numba.config.NUMBA_NUM_THREADS) as pool:  # type: ignore[attr-defined]
        return list(pool.map(work, parts))
