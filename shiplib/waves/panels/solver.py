"""The two linear systems of Dawson's method: the double body, then the waves on top of it.

Velocities are in units of the ship's speed, seen from the ship, so the stream runs towards -x.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.linalg import lu_factor, lu_solve
from scipy.sparse.linalg import LinearOperator, gmres

from shiplib._result import Floats
from shiplib.waves.panels.hull_mesh import HullMesh
from shiplib.waves.panels.sources import Singles
from shiplib.waves.panels.surface_mesh import SurfaceMesh

STREAM = np.array([-1.0, 0.0, 0.0])
_TOLERANCE = 2e-5
_PROBE_DEPTH = 1e-4


class Factors:
    """The LU factors of a matrix, in single precision."""

    def __init__(self, matrix: Singles) -> None:
        self.size = len(matrix)
        self._factors = lu_factor(matrix, check_finite=False)

    def solve(self, right: Floats | Singles) -> Singles:
        return lu_solve(self._factors, right.astype(np.float32), check_finite=False)


class DoubleBody:
    """The flow round the hull and its mirror image, which is the same at every speed."""

    def __init__(self, mesh: HullMesh) -> None:
        self.mesh, panels = mesh, mesh.sources
        matrix = panels.influence(panels.wet_side, panels.normal)
        # All that a panel emits must cross the closed hull. Flat panels on a curved hull miss
        # that by an error of first order, which is removed by correcting each one's own term.
        crossing = panels.area.astype(np.float32) @ matrix
        matrix[np.diag_indices(len(panels))] += 1 - crossing / panels.area
        self.factors = Factors(matrix)
        self.strengths = self.factors.solve(-panels.normal @ STREAM).astype(float)
        self.hull_velocity = mesh.surface_velocity(self.velocity(panels.wet_side), self.strengths)

    def velocity(self, points: Floats) -> Floats:
        return STREAM + self.mesh.sources.velocity(self.strengths, points)


@dataclass(frozen=True, eq=False)
class Waves:
    """The solution at one speed."""

    hull: HullMesh
    surface: SurfaceMesh
    wavenumber: float
    hull_velocity: Floats
    double_body_velocity: Floats
    # The elevation on the surface's grid, in two parts: the double body's, and what waves add.
    swell: Floats
    ripple: Floats


def _surface_stream(body: DoubleBody, surface: SurfaceMesh) -> tuple[Floats, Floats]:
    """The double body's velocity at the surface points, and its horizontal divergence."""
    down = np.array([0, 0, _PROBE_DEPTH])
    velocity = body.velocity(surface.points - down)
    # Beside the hull the stream changes within one cell, so the cell's mean is used.
    samples = body.velocity(surface.samples.reshape(-1, 3) - down).reshape(surface.samples.shape)
    velocity[np.nonzero(surface.active)[1] == surface.wake_rows] = samples.mean(axis=0)
    return velocity * [1, 1, 0], velocity[:, 2] / _PROBE_DEPTH


class WaveSolver:
    """Solves for the waves, and keeps its costly factorisation for the next, similar hull."""

    def __init__(self) -> None:
        self._factors: Factors | None = None

    def solve(
        self, body: DoubleBody, surface: SurfaceMesh, wavenumber: float, advance: Callable[[], None]
    ) -> Waves:
        """Meet φ_n = 0 on the hull, and (q² φ_l)_l + k φ_z - k ζ ∇·q = -q² q_l on the surface.

        φ is the potential of the waves, k = g/V², q the double body's velocity along its
        streamline l, and ζ = (1 - q² - 2 q φ_l) / 2k. The term in ∇·q, the spreading of the stream
        in the surface, is not in Dawson's condition. Without it the layer of water between z = 0
        and z = ζ does not conserve mass, and the waves carry off less energy than the hull spends.
        """
        hull, sea, points = body.mesh.sources, surface.sources, surface.points
        base, spreading = _surface_stream(body, surface)
        speed = np.linalg.norm(base, axis=1)
        still = 1 - speed**2
        derivative, under_stern = surface.derivative_along(base / speed[:, None])
        direct = spreading[:, None] * base + [0, 0, wavenumber]
        condition = points, direct, speed[:, None] * base, derivative
        # Water leaves a transom at the still level. Under a counter it rises until it reaches
        # the trailing edge, or the level that the double body's pressure gives it.
        edge = np.interp(points[:, 1], *body.mesh.outline.trailing_edge)
        level = np.maximum(np.minimum(2 * wavenumber * edge, still), 0)
        right = spreading * still / 2 - derivative(speed**3 / 3)
        right -= under_stern * speed * (speed**2 / 3 + (still - level) / 2)

        sea_on_hull = sea.influence(hull.wet_side, hull.normal)
        hull_on_sea, sea_on_sea = hull.influence(*condition), sea.influence(*condition)
        advance()
        on_sea = self._strengths(body.factors, sea_on_hull, hull_on_sea, sea_on_sea, right)
        advance()
        on_hull = -body.factors.solve(sea_on_hull @ on_sea.astype(np.float32)).astype(float)

        everywhere = np.vstack([hull.wet_side, points])
        added = hull.velocity(on_hull, everywhere) + sea.velocity(on_sea, everywhere)
        velocity = body.hull_velocity + body.mesh.surface_velocity(added[: len(hull)], on_hull)
        elevation = np.zeros((2, *surface.y.shape))
        elevation[:, surface.active] = still / 2, -(base * added[len(hull) :]).sum(axis=1)
        swell, ripple = elevation / wavenumber
        return Waves(body.mesh, surface, wavenumber, velocity, body.hull_velocity, swell, ripple)

    def _strengths(
        self,
        hull: Factors,
        sea_on_hull: Singles,
        hull_on_sea: Singles,
        sea_on_sea: Singles,
        right: Floats,
    ) -> Floats:
        """Eliminate the hull, and iterate on the surface with its own factors as preconditioner."""
        size = len(right)

        def attempt(factors: Factors, steps: int) -> Floats | None:
            def residual(values: Floats) -> Floats:
                strengths = factors.solve(values)
                echo = hull_on_sea.dot(hull.solve(sea_on_hull.dot(strengths)))
                return (sea_on_sea.dot(strengths) - echo).astype(float)

            system = LinearOperator((size, size), residual, dtype=float)
            values, failed = gmres(system, right, rtol=_TOLERANCE, restart=steps, maxiter=2)
            return None if failed else factors.solve(values).astype(float)

        if self._factors is not None and self._factors.size == size:
            strengths = attempt(self._factors, 25)
            if strengths is not None:
                return strengths
        self._factors = None
        self._factors = Factors(sea_on_sea)
        strengths = attempt(self._factors, 150)
        if strengths is None:
            raise ValueError(
                "the panel equations could not be solved for this hull: look for spikes or holes"
                " in its offsets near the waterline"
            )
        return strengths
