"""From a hull and its speeds to its flows."""

from dataclasses import fields, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from shiplib._checks import positive, warn
from shiplib._kinds import names_wrong_kinds
from shiplib._progress import progress_bar
from shiplib._recordable import recordable
from shiplib._result import frozen
from shiplib.geometry import Hull
from shiplib.water import SEA_WATER, Water
from shiplib.waves.panels.flow import PanelFlow
from shiplib.waves.panels.limits import check, checked_refinement, warn_of_doubts
from shiplib.waves.panels.runner import Method, Runner, solve_on_meshes
from shiplib.waves.panels.solution import Waves
from shiplib.waves.panels.solver import ConvergenceError
from shiplib.waves.panels.wave_cuts import wave_spectrum

FOREBODY_NOTE = "Fore body alone: only differences between bows mean anything"


@names_wrong_kinds
@recordable("panels")
def panel_flow(
    hull: Hull,
    speed: ArrayLike,
    *,
    refinement: float = 1.0,
    water: Water = SEA_WATER,
    nonlinear: bool = False,
    free: bool = False,
    forebody: bool = False,
) -> PanelFlow:
    r"""The waves and the potential flow round a hull, by Rankine source panels.

    Sources on the hull and on the water's surface add a potential :math:`\varphi` to the flow
    round the double body, whose speed along a surface streamline :math:`l` is :math:`q`. No water
    crosses the hull, and on the surface

    .. math:: (q^2 \varphi_l)_l + g \varphi_z = -q^2 q_l + g \zeta \, \nabla \cdot \mathbf{q}

    This is Dawson's condition, with a last term that conserves mass in the layer of height
    :math:`\zeta` above the still water. The mesh is made from the hull and the wavelength.

    With `nonlinear`, the exact conditions are met on the true surface :math:`z = \zeta` instead,
    and the hull is wetted up to the wave:

    .. math:: u \zeta_x + v \zeta_y = w, \qquad 2 g \zeta = V^2 - u^2 - v^2 - w^2

    Where the surface is steeper than 0.25, a diffusion of :math:`\zeta` stands in for breaking.

    Parameters
    ----------
    hull : Hull
        In deep water. It may be wholly submerged.
    speed : float or array_like
        Speed through the water [m/s]. Speeds share the double body's solution where they can.
    refinement : float
        Multiplies the number of panels in each direction, 0.5 to 4. At 1 there are at least 26
        to a wavelength, or 32 if `nonlinear`. Memory grows as its fourth power, and time faster.
    water : Water
        Only its density matters here; `boundary_layer` uses its viscosity.
    nonlinear : bool
        Iterate to the exact conditions. It takes several times as long, and is the one to use
        for telling bulbs apart.
    free : bool
        Let the ship sink and trim. Otherwise it is held at its draught and trim.
    forebody : bool
        Solve only the half forward of amidships, carried aft as a parallel body. Only differences
        between bows then mean anything, and they leave out how the bow's waves meet the stern's.
        If `free`, it is held where the whole hull would float with no waves.

    Raises
    ------
    ValueError
        If the matrices would not fit in the memory that is free, as at very low speed.
    ConvergenceError
        If no steady flow is found. The message says where it failed, and the likely cause. If only
        some speeds of an array fail, it is a warning instead, and their results are NaN.

    Warns
    -----
    RangeWarning
        With fewer than 25 panels to a wavelength; for a ship below Froude number 0.15 (0.1 if
        `nonlinear`) or above 0.55 (0.8 if `free`); for a square bow; when the two estimates of
        the resistance disagree grossly; for a bulb that is awash; and when most of the resistance
        is breaking.

    Notes
    -----
    Both theories are inviscid, so stern waves come out too high. In the linear one bow crests are
    too low, a bulb at the surface is judged only roughly, and a transom is closed by a hollow four
    times its depth long, whose drag is not counted. In the non-linear one every stern ends in a
    tail of dead water. A transom loses that tail's thrust as it runs dry, and the pressure ahead of
    its edge falls. Both are part of the wave resistance. Above the highest offsets the sides are
    taken to be upright. Use `panel_series` for an error bar.

    References
    ----------
    Hess and Smith (1964), J. Ship Research 8; Dawson (1977), 2nd International Conference on
    Numerical Ship Hydrodynamics; Raven (1996), thesis, Delft. All are known second-hand.

    Examples
    --------
    Two published linear codes give the Wigley hull 1.66e-3 and 1.56e-3 at Froude number 0.316:

    >>> from shiplib.geometry import wigley_hull
    >>> hull, speed = wigley_hull(length=100), 0.316 * (9.81 * 100) ** 0.5
    >>> round(1000 * panel_flow(hull, speed).wave_coefficient, 1)
    1.6

    Free in a tank, its model sank by 0.0025 of its length:

    >>> round(panel_flow(hull, speed, nonlinear=True, free=True).sinkage, 1)
    0.2
    """
    speeds, density, viscosity = np.broadcast_arrays(
        positive("speed", speed, "m/s"), water.density, water.viscosity
    )
    if speeds.size == 0:
        raise ValueError("speed is empty, but must hold at least one speed in m/s")
    refinement = checked_refinement(refinement)
    runner = Runner(hull, Method(nonlinear, free, forebody))
    check(runner, speeds, refinement)
    flows: Any = np.empty(speeds.shape, dtype=object)
    failures: dict[tuple[int, ...], ConvergenceError] = {}
    with progress(speeds.size) as bar:
        for at in np.ndindex(speeds.shape):
            one, sea = float(speeds[at]), Water(density[at], viscosity[at])
            ((waves,),) = solve_on_meshes([runner], one, [refinement], bar.update)
            if isinstance(waves, ConvergenceError):
                failures[at] = waves
                continue
            flows[at] = flow_of(runner, waves, one, refinement, sea)
            warn_of_doubts(flows[at])
    if len(failures) == speeds.size:
        raise next(iter(failures.values()))
    for at, failure in failures.items():
        warn(f"{failure}. The results for that speed are NaN")
        solved = next(flow for flow in flows.flat if flow is not None)
        flows[at] = _failed(solved, runner, float(speeds[at]), failure)
    return flows[()] if speeds.ndim == 0 else _stacked(flows, water)


def progress(total: int) -> Any:
    """A progress bar that appears only once a run has lasted a few seconds."""
    return progress_bar(total=total, desc="Panel method", unit="flow", delay=5, leave=False)


def flow_of(
    runner: Runner, waves: Waves, speed: float, refinement: float, water: Water
) -> PanelFlow:
    """A solution in the units of its ship."""
    hull, method = runner.hull, runner.method
    unit = water.density * (speed * hull.length) ** 2
    angle, spectrum = wave_spectrum(waves)
    by_cuts, by_pressure = float(np.trapezoid(spectrum, angle)), float(waves.strips.sum())
    resistance = by_cuts
    if waves.momentum is not None:
        resistance = max(waves.momentum, by_cuts / 2)
    elif runner.outline.cover:
        resistance = max(by_pressure, by_cuts / 2)
    attitude = waves.attitude if method.free else waves.balanced
    return PanelFlow(
        speed=speed,
        froude=runner.froude(speed),
        wave_resistance=unit * resistance,
        wave_cut_resistance=unit * by_cuts,
        pressure_resistance=unit * by_pressure,
        breaking_resistance=None if waves.breaking is None else unit * waves.breaking,
        wave_coefficient=2 * resistance * hull.length**2 / hull.wetted_area,
        sinkage=attitude and attitude.sinkage * hull.length,
        trim=attitude and attitude.trim * hull.length,
        unknowns=waves.unknowns,
        iterations=waves.iterations,
        panels_per_wavelength=runner.resolution(speed, refinement),
        note=FOREBODY_NOTE if method.forebody else None,
        hull=hull,
        water=water,
        _solution=waves.real_part() if method.forebody else waves,
    )


def _failed(like: PanelFlow, runner: Runner, speed: float, failure: Exception) -> PanelFlow:
    """A flow with the same quantities as another, and no values."""
    blank: dict[str, Any] = {
        item.name: np.nan for item in fields(like) if isinstance(getattr(like, item.name), float)
    }
    blank |= {"speed": speed, "froude": runner.froude(speed), "unknowns": 0, "iterations": 0}
    return replace(like, **blank, _solution=str(failure))


def _stacked(flows: Any, water: Water) -> PanelFlow:
    """One flow whose quantities are arrays."""
    columns: dict[str, Any] = {}
    for name in (item.name for item in fields(PanelFlow) if "unit" in item.metadata):
        values = np.reshape([getattr(flow, name) for flow in flows.flat], flows.shape)
        if values.dtype.kind in "OU":
            columns[name] = getattr(flows.flat[0], name)
        else:
            columns[name] = values if values.dtype.kind == "i" else frozen(values)
    return PanelFlow(**columns, hull=flows.flat[0].hull, water=water, _solution=flows)
