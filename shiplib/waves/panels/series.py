"""A series of hulls on a sequence of meshes, which gives each comparison its error bar."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from shiplib._checks import positive
from shiplib._result import Floats, Result, Values, frozen, quantity
from shiplib.geometry import Hull
from shiplib.water import SEA_WATER, Water
from shiplib.waves.panels.flow import PanelFlow
from shiplib.waves.panels.run import Runner, checked_refinement, progress, warn_of_disagreement
from shiplib.waves.panels.solver import WaveSolver

# A flat crown lying in the surface makes ever shorter waves as the mesh is refined, which coarser
# meshes do not foretell. It changed the resistance by up to this share in trials.
_AWASH_ERROR = 0.15
# Three meshes can agree on a difference by chance, and finer ones then move it by this share.
CHANCE_ERROR = 0.2


@dataclass(frozen=True, eq=False, kw_only=True)
class PanelSeries(Result):
    """Wave resistances of several hulls at one speed, from `panel_series`.

    Attributes
    ----------
    wave_resistance : ndarray
        Of each hull, on the finest mesh [N].
    error : ndarray or None
        Its discretisation error [N]; None if there was only one mesh. It says nothing of the
        error of linear, inviscid theory itself.
    refinements : tuple of float
        The meshes, coarsest first.
    sequence : ndarray
        Wave resistance [N], indexed ``[mesh, hull]``.
    flows : tuple of PanelFlow
        Each hull's flow on the finest mesh.
    """

    wave_resistance: Floats = quantity("N", "Wave resistance")
    error: Values = quantity("N", "Discretisation error")
    refinements: tuple[float, ...]
    sequence: Floats
    flows: tuple[PanelFlow, ...] = field(repr=False)

    def difference(self, first: ArrayLike, second: ArrayLike = 0) -> tuple[Values, Values]:
        """The wave resistance of hull `first` less that of hull `second`, and its error [N].

        The error comes from how the difference itself changes from mesh to mesh. It is usually
        far less than either hull's, since the two share most of their error. A fifth of the
        difference is added in quadrature, since meshes can agree by chance. Indices broadcast.
        """
        if len(self.refinements) < 2:
            raise ValueError("the error of a difference needs two or more refinements, not one")
        one, other = np.broadcast_arrays(first, second)
        differences = self.sequence[:, one] - self.sequence[:, other]
        floor = _awash_error(self.flows)
        floor = np.hypot(floor[one], floor[other]) * differences[-1].astype(bool)
        error = mesh_error(self.refinements, differences, floor)
        return frozen(differences[-1]), frozen(np.hypot(error, CHANCE_ERROR * differences[-1]))


def panel_series(
    hulls: Iterable[Hull] | Hull,
    speed: float,
    *,
    refinements: Sequence[float] = (0.7, 0.85, 1.0),
    water: Water = SEA_WATER,
) -> PanelSeries:
    r"""Run `panel_flow` on one hull or many at one speed, and estimate the mesh's error.

    Results converge about as the panels' size, because each finer mesh resolves more short waves.
    From the results :math:`f` at refinements :math:`r`, the error left on the finest is put at

    .. math:: e = \frac{f_{max} - f_{min}}{r_{max} / r_{min} - 1}

    This is an estimate, not a bound: three meshes can agree by chance.
    A bulb whose crown lies in the surface does not converge so regularly, and its error is put at
    no less than 15 %.

    Hulls with the same length, draught and stern get the same surface mesh, and one factorisation
    then preconditions them all.

    Parameters
    ----------
    hulls : Hull or iterable of Hull
        Typically one hull with different bulbs.
    speed : float
        Speed through the water [m/s].
    refinements : sequence of float
        The meshes, as for `panel_flow`. The coarser ones only serve the error estimate. With just
        one there is no estimate.
    water : Water
        The water.

    Returns
    -------
    PanelSeries

    References
    ----------
    Richardson's estimate, as in Roache (1994), J. Fluids Engineering 116, known second-hand.

    Examples
    --------
    >>> from shiplib.geometry import wigley_hull
    >>> series = panel_series([wigley_hull(beam=10), wigley_hull(beam=11)], speed=10.0)
    >>> extra, error = series.difference(1, 0)
    >>> extra > error
    True
    """
    if positive("speed", speed, "m/s").ndim or np.ndim(water.density) or np.ndim(water.viscosity):
        raise ValueError("a series is run at one speed in one water: call it once for each")
    levels = tuple(sorted({checked_refinement(level) for level in np.ravel(refinements)}))
    runners = [Runner(hull) for hull in (hulls if isinstance(hulls, Iterable) else [hulls])]
    if not runners or not levels:
        raise ValueError("a series needs at least one hull and one refinement")
    for runner in runners:
        runner.check(speed, levels[-1])
    sequence = np.empty((len(levels), len(runners)))
    with progress(Runner.STAGES * sequence.size) as bar:
        for row, level in zip(sequence, levels, strict=True):
            solver = WaveSolver()
            # A new runner for each hull, so that its double body's factors are not kept.
            flows = [Runner(r.hull).run(float(speed), level, water, solver, bar) for r in runners]
            row[:] = [flow.wave_resistance for flow in flows]
    for flow in flows:
        warn_of_disagreement(flow)
    error = mesh_error(levels, sequence, _awash_error(flows)) if len(levels) > 1 else None
    return PanelSeries(
        wave_resistance=frozen(sequence[-1]),
        error=error,
        refinements=levels,
        sequence=frozen(sequence),
        flows=tuple(flows),
    )


def _awash_error(flows: Sequence[PanelFlow]) -> Floats:
    return _AWASH_ERROR * np.array([f._waves.hull.awash * f.wave_resistance for f in flows])


def mesh_error(refinements: tuple[float, ...], values: Floats, floor: Floats) -> Values:
    spread = np.ptp(values, axis=0)
    return frozen(np.maximum(spread / (refinements[-1] / refinements[0] - 1), floor))
