"""From a hull and a speed to a flow: the checks, the meshes and the solution."""

import math
from dataclasses import fields
from typing import Any

import numpy as np
import psutil
from numpy.typing import ArrayLike
from tqdm import tqdm

from shiplib._checks import positive, require, warn, within
from shiplib._result import frozen
from shiplib.geometry import Hull
from shiplib.water import SEA_WATER, G, Water, knots_hint
from shiplib.waves.panels.flow import PanelFlow
from shiplib.waves.panels.forces import pressure_drag, sinkage_and_trim
from shiplib.waves.panels.hull_mesh import girth_panels, mesh_hull, outline_of, stations
from shiplib.waves.panels.solver import DoubleBody, WaveSolver
from shiplib.waves.panels.surface_mesh import PANELS_PER_WAVELENGTH, lay_out, mesh_surface
from shiplib.waves.panels.wave_cuts import wave_spectrum

_FEWEST_PANELS_PER_WAVELENGTH = 25
_FROUDE_RANGE = (0.15, 0.55)
_BLUNTEST = 2.0
_HULL_SPACING = 1 / 56


def panel_flow(
    hull: Hull, speed: ArrayLike, *, refinement: float = 1.0, water: Water = SEA_WATER
) -> PanelFlow:
    r"""The waves and the potential flow round a hull, by Rankine source panels.

    Sources on the hull and on the water's surface add a potential :math:`\varphi` to the flow
    round the double body, whose speed along a surface streamline :math:`l` is :math:`q`. No water
    crosses the hull, and on the surface

    .. math:: (q^2 \varphi_l)_l + g \varphi_z = -q^2 q_l + g \zeta \, \nabla \cdot \mathbf{q}

    This is Dawson's condition, with a last term that conserves mass in the layer of height
    :math:`\zeta` above the still water. The mesh is made from the hull and the wavelength.

    Parameters
    ----------
    hull : Hull
        Held at its draught and trim, in deep water. It may be wholly submerged.
    speed : float or array_like
        Speed through the water [m/s]. Speeds share the double body's solution where they can.
    refinement : float
        Multiplies the number of panels in each direction, 0.5 to 4. At 1 there are at least 26
        to a wavelength. Memory grows as its fourth power, and time faster still.
    water : Water
        Only its density matters here; `boundary_layer` uses its viscosity.

    Returns
    -------
    PanelFlow

    Raises
    ------
    ValueError
        If the matrices would not fit in the memory that is free, as at very low speed.

    Warns
    -----
    RangeWarning
        With fewer than 25 panels to a wavelength; for a ship outside Froude numbers 0.15 to
        0.55; for a square bow; and when the pressure and the wave cuts disagree grossly.

    Notes
    -----
    The theory is linear and inviscid. Bow crests come out too low and stern waves too high,
    nothing breaks, and a bulb at the surface is judged only roughly. A transom is closed by a
    hollow four times its depth long, behind which the water starts at its still level; the drag of
    its dead water is not wave resistance and is not counted. Use `panel_series` for an error bar.

    References
    ----------
    Hess and Smith (1964), J. Ship Research 8; Dawson (1977), 2nd International Conference on
    Numerical Ship Hydrodynamics; Raven (1996), thesis, Delft. All are known second-hand.

    Examples
    --------
    Two published linear codes give the Wigley hull 1.66e-3 and 1.56e-3 at Froude number 0.316:

    >>> from shiplib.geometry import wigley_hull
    >>> flow = panel_flow(wigley_hull(length=100), 0.316 * (9.81 * 100) ** 0.5)
    >>> round(1000 * flow.wave_coefficient, 1)
    1.6
    """
    speeds, density, viscosity = np.broadcast_arrays(
        positive("speed", speed, "m/s"), water.density, water.viscosity
    )
    if speeds.size == 0:
        raise ValueError("speed is empty, but must hold at least one speed in m/s")
    refinement = checked_refinement(refinement)
    runner = Runner(hull)
    runner.check(speeds, refinement)
    flows: Any = np.empty(speeds.shape, dtype=object)
    with progress(Runner.STAGES * speeds.size) as bar:
        for at in np.ndindex(speeds.shape):
            sea = Water(density[at], viscosity[at])
            flows[at] = runner.run(float(speeds[at]), refinement, sea, WaveSolver(), bar)
            warn_of_disagreement(flows[at])
    return flows[()] if speeds.ndim == 0 else _stacked(flows, water)


def progress(total: int) -> Any:
    """A progress bar that appears only once a run has lasted a few seconds."""
    return tqdm(total=total, desc="Panel method", unit="step", delay=5, leave=False)


def checked_refinement(refinement: float) -> float:
    value = within("refinement", refinement, 0.5, 4, "-", "1 is the standard mesh")
    if value.ndim:
        raise ValueError("refinement must be one number; panel_series takes a sequence of them")
    return float(value)


def warn_of_disagreement(flow: PanelFlow) -> None:
    """The two estimates part company when the hull is too bluff for a linear theory."""
    gap = abs(flow.pressure_resistance - flow.wave_cut_resistance)
    negligible = 1e-3 * flow.water.density * flow.speed**2 * flow.hull.wetted_area / 2
    if gap > max(flow.wave_cut_resistance, negligible):
        warn(
            f"at {flow.speed:g} m/s the wave cuts give {flow.wave_cut_resistance:.3g} N but the"
            f" hull pressure gives {flow.pressure_resistance:.3g} N: the hull is too bluff at the"
            " waterline for a linear theory, and neither can be trusted"
        )


class Runner:
    """Solves one hull at any speed, keeping the double body from one speed to the next."""

    STAGES = 3

    def __init__(self, hull: Hull) -> None:
        if not isinstance(hull, Hull):
            raise ValueError(
                f"hull is a {type(hull).__name__}, but must be a Hull: the panel method needs"
                " offsets, from read_hull or parent_hull"
            )
        self.hull, self.outline = hull, outline_of(hull)
        self._bodies: dict[tuple[float, float], DoubleBody] = {}

    def _froude(self, speed: float) -> float:
        return speed / math.sqrt(G * self.hull.length)

    def _wavelength(self, speed: float) -> float:
        return 2 * math.pi * self._froude(speed) ** 2

    def _spacing(self, speed: float) -> float:
        # In steps, so that neighbouring speeds have the same hull panels.
        excess = max(_HULL_SPACING * 17 / self._wavelength(speed), 1)
        return _HULL_SPACING / 1.2 ** math.ceil(math.log(excess, 1.2))

    def check(self, speeds: ArrayLike, refinement: float) -> None:
        """Refuse what cannot be solved, and warn of what will be doubtful, before any work."""
        slowest, fastest = float(np.min(speeds)), float(np.max(speeds))
        low, high = self._froude(slowest), self._froude(fastest)
        rule = f"that is Froude number {low:.2g}, whose waves are too short for any mesh in memory"
        require(low >= 0.03, "speed", slowest, "m/s", rule)
        hint = "" if self.outline.cover else knots_hint(fastest, self.hull.length)
        rule = f"that is Froude number {high:.3g}, and the panel method stops at 5.{hint}"
        require(high <= 5, "speed", fastest, "m/s", rule)
        for speed in {slowest, fastest}:
            self._check_memory(speed, refinement)
        if not self.outline.cover and low < _FROUDE_RANGE[0]:
            warn(
                f"Froude number {low:.3f} is below {_FROUDE_RANGE[0]}: the waves of a linear"
                " theory are then as much error as signal"
            )
        if not self.outline.cover and high > _FROUDE_RANGE[1]:
            warn(
                f"Froude number {high:.2f} is above {_FROUDE_RANGE[1]}: a ship trims and lifts"
                f" there, but the panel method holds it level.{hint}"
            )
        if self.outline.bluntness > _BLUNTEST:
            warn(
                "the waterline is nearly square at the bow, where real waves break: a linear"
                " theory does not describe such a hull"
            )
        resolution = self._resolution(slowest, refinement)
        if resolution < _FEWEST_PANELS_PER_WAVELENGTH:
            warn(
                f"refinement {refinement:g} gives {resolution:.0f} panels per wavelength, and"
                f" {_FEWEST_PANELS_PER_WAVELENGTH} are needed to resolve the waves: the"
                " resistance will be too low. Use a refinement of 1 or more"
            )

    def _resolution(self, speed: float, refinement: float) -> float:
        wavelength = self._wavelength(speed)
        longest = np.abs(np.diff(lay_out(self.outline, wavelength, refinement).columns)).max()
        return max(float(wavelength / longest), PANELS_PER_WAVELENGTH * refinement)

    def _check_memory(self, speed: float, refinement: float) -> None:
        sea = int(lay_out(self.outline, self._wavelength(speed), refinement).covered().sum())
        strips = len(stations(self.outline, self._spacing(speed), refinement))
        unknowns = sea + strips * girth_panels(refinement)
        # The matrix and its factors, in single precision.
        needed, free = 8 * unknowns**2, psutil.virtual_memory().available
        if needed > free:
            raise ValueError(
                f"speed {speed:g} m/s (Froude number {self._froude(speed):.3f}) at refinement"
                f" {refinement:g} takes about {unknowns:,} panels and {needed / 1e9:,.1f} GB, but"
                f" {free / 1e9:.1f} GB of memory is free. Slow ships make short waves, which need"
                " many panels: raise the speed or lower the refinement"
            )

    def run(
        self, speed: float, refinement: float, water: Water, solver: WaveSolver, bar: Any
    ) -> PanelFlow:
        hull, key = self.hull, (self._spacing(speed), refinement)
        if key not in self._bodies:
            self._bodies = {key: DoubleBody(mesh_hull(self.outline, *key))}
        body = self._bodies[key]
        bar.update()
        layout = lay_out(self.outline, self._wavelength(speed), refinement)
        surface = mesh_surface(body.mesh, layout)
        waves = solver.solve(body, surface, self._froude(speed) ** -2, bar.update)
        unit = water.density * (speed * hull.length) ** 2
        angle, spectrum = wave_spectrum(waves)
        by_cuts, by_pressure = float(np.trapezoid(spectrum, angle)), pressure_drag(waves).sum()
        resistance = float(max(by_pressure, by_cuts / 2)) if self.outline.cover else by_cuts
        sinkage, trim = sinkage_and_trim(hull, waves)
        return PanelFlow(
            speed=speed,
            froude=self._froude(speed),
            wave_resistance=unit * resistance,
            wave_cut_resistance=unit * by_cuts,
            pressure_resistance=unit * float(by_pressure),
            wave_coefficient=2 * resistance * hull.length**2 / hull.wetted_area,
            sinkage=sinkage,
            trim=trim,
            unknowns=len(body.mesh.sources) + len(surface.sources),
            panels_per_wavelength=self._resolution(speed, refinement),
            hull=hull,
            water=water,
            _solution=waves,
        )


def _stacked(flows: Any, water: Water) -> PanelFlow:
    """One flow whose quantities are arrays."""
    columns: dict[str, Any] = {}
    for name in (item.name for item in fields(PanelFlow) if "unit" in item.metadata):
        values = np.reshape([getattr(flow, name) for flow in flows.flat], flows.shape)
        columns[name] = None if values.dtype == object else frozen(values)
    columns["unknowns"] = columns["unknowns"].astype(int)
    return PanelFlow(**columns, hull=flows.flat[0].hull, water=water, _solution=flows)
