"""One resistance from a hull's lines: friction, form drag and waves."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from shiplib._checks import caught_warnings, number, positive, warn, within
from shiplib._kinds import names_wrong_kinds
from shiplib._recordable import recordable
from shiplib._result import Floats, Result, Values, frozen, quantity
from shiplib.design.errors import TOTAL_MISS
from shiplib.empirical import ittc57
from shiplib.empirical.extrapolation import PAINT_ROUGHNESS, allowances
from shiplib.geometry import Hull
from shiplib.geometry.offsets import immersed, shell_area
from shiplib.water import SEA_WATER, G, Water

if TYPE_CHECKING:
    from shiplib.waves.panels import PanelFlow

# Slower waves are too short for a mesh of the whole hull that a laptop can solve.
MESHED_FROUDE = 0.15
# The coarsest mesh that has 25 panels to a wavelength.
REFINEMENT = 0.8
# Assumed: a ship's frontal area above the water, over the square of its beam.
FRONTAL_AREA = 0.7
_PANELS = "panels"
_SCALED = f"too short to mesh: the panels' at Froude number {MESHED_FROUDE}, scaled by Fn⁴"
_FAILED = "no steady flow"


@dataclass(frozen=True, eq=False, kw_only=True)
class HullResistance(Result):
    """What `hull_resistance` returns. `total` is the sum of `friction`, `form` and `wave`.

    Attributes
    ----------
    friction, form : float or ndarray
        A ship's friction includes its roughness and correlation allowances, and its form drag
        includes the air's [N]. `allowance` is the sum of those three, and is zero for a model.
    wave : float or ndarray
        With the waves that break, and the thrust that a dry transom loses [N].
    uncertainty : float or ndarray
        One standard deviation of `total` [N]: expect two tanks in three to lie within it.
    wave_source : str or ndarray of str
        Where each speed's wave resistance came from.
    """

    speed: Values = quantity("m/s", "Speed")
    froude: Values = quantity("-", "Froude number")
    total: Values = quantity("N", "Total resistance")
    uncertainty: Values = quantity("N", "Its uncertainty")
    friction: Values = quantity("N", "Friction")
    form: Values = quantity("N", "Form drag")
    wave: Values = quantity("N", "Wave resistance")
    allowance: Values = quantity("N", "Of the total: roughness, correlation and air")
    form_factor: float = quantity("-", "Form factor, 1 + k")
    wetted_area: Values = quantity("m²", "Running wetted area")
    sinkage: Values = quantity("m", "Sinkage amidships")
    trim: Values = quantity("m", "Change of trim by the stern")
    wave_source: Any = quantity("", "Source of the waves")

    @property
    def wave_resistance(self) -> Values:
        """`wave`, under the name that every method gives it [N]."""
        return self.wave


@names_wrong_kinds
@recordable("resistance")
def hull_resistance(
    hull: Hull,
    speed: ArrayLike,
    *,
    water: Water = SEA_WATER,
    model: bool = False,
    form_factor: float | None = None,
    refinement: float = REFINEMENT,
) -> HullResistance:
    r"""The best estimate of a bare hull's resistance in calm, deep water, free to sink and trim.

    .. math:: R_T = \tfrac12 \rho V^2 S \, [(1 + k) C_F + \Delta C_F + C_A] + R_{air} + R_W

    :math:`R_W` is the non-linear panel method's, :math:`S` is the area that is wet under its
    waves, and :math:`C_F` is the ITTC-57 line. The allowances are those of `ittc78`, with a
    roughness of 150 µm and an assumed frontal area of :math:`0.7 B^2`.

    Parameters
    ----------
    hull : Hull
        At its own size: give a model's lines for a model.
    speed : float or array_like
        Speed through the water [m/s]. Each takes a few seconds, and a slow one half a minute.
    water : Water
    model : bool
        True is a smooth model in a tank: no roughness, no correlation allowance and no air.
    form_factor : float, optional
        :math:`1 + k`, as from `prohaska`. By default :math:`k = 0.6 \phi + 145 \phi^{3.5}`, with
        :math:`\phi = C_B \sqrt{2 T B} / L`. That is MARINTEK's formula, known second-hand.
    refinement : float
        As for `panel_flow`.

    Raises
    ------
    ConvergenceError
        If no speed finds a steady flow. If only some fail, it warns, and their results are NaN.

    Notes
    -----
    Below Froude number 0.15 the waves are too short to mesh. Their coefficient is then the one
    at 0.15, scaled by the fourth power of the speed, and all that the scaling takes off counts as
    uncertain. The rest of the uncertainty is the method's miss on towed models, and for a ship
    half of the allowances, which is an assumption. One fast model with a deep, dry transom came
    within 6 % up to Froude number 0.8, but 15 % too low at 1.

    Examples
    --------
    A tank measured 3.02 N on this yacht model:

    >>> from shiplib import Water, towed_hull
    >>> tank = Water.at(17, fresh=True)
    >>> found = hull_resistance(towed_hull("Delft 1"), 1.189, water=tank, model=True)
    >>> bool(abs(found.total - 3.02) < 2 * found.uncertainty)
    True
    """
    if not isinstance(hull, Hull):
        raise ValueError(f"hull is {hull!r:.60}, but must be a Hull; see read_hull")
    if not isinstance(model, bool | np.bool_):
        raise ValueError(f"model is {model!r:.60}, but must be True or False")
    if not isinstance(water, Water):
        raise ValueError(f"water is {water!r:.60}, but must be a Water, such as Water.at(15)")
    factor = estimated_form_factor(hull) if form_factor is None else form_factor
    factor = number(within, "form_factor", factor, 0.9, 3, "", "give 1 + k, not k")
    speeds, density, viscosity = np.broadcast_arrays(
        positive("speed", speed, "m/s"), water.density, water.viscosity
    )
    if not model and np.any(speeds * hull.length / viscosity < 5e7):
        warn(
            "the Reynolds number is under 5e7, where a ship's allowances are extrapolated:"
            " for a model in a tank, pass model=True"
        )

    slowest = MESHED_FROUDE * np.sqrt(G * hull.length)
    coefficient, area, sinkage, trim = _running(hull, np.maximum(speeds, slowest), refinement)
    # Sinkage, trim and the waves along the side all grow as the square of the speed.
    fading = np.minimum(speeds / slowest, 1) ** 2
    area = hull.wetted_area + (area - hull.wetted_area) * fading
    unscaled = coefficient * density * speeds**2 / 2 * hull.wetted_area
    wave = unscaled * fading**2

    smooth, *extras = skin_and_air(hull, speeds, area, water)
    rough, correlation, air = (part * (not model) for part in extras)
    friction, form = smooth + rough + correlation, (factor - 1) * smooth + air
    total, allowance = friction + form + wave, rough + correlation + air
    doubts = TOTAL_MISS * total, unscaled - wave, allowance / 2
    source = np.select([np.isnan(total), fading < 1 - 1e-9], [_FAILED, _SCALED], _PANELS)
    return HullResistance(
        speed=frozen(speeds),
        froude=frozen(speeds / np.sqrt(G * hull.length)),
        total=frozen(total),
        uncertainty=frozen(np.linalg.norm(doubts, axis=0)),
        friction=frozen(friction),
        form=frozen(form),
        wave=frozen(wave),
        allowance=frozen(allowance),
        form_factor=factor,
        wetted_area=frozen(area),
        sinkage=frozen(sinkage * fading),
        trim=frozen(trim * fading),
        wave_source=source if source.ndim else str(source),
    )


def skin_and_air(hull: Hull, speed: Values, area: Values, water: Water) -> list[Values]:
    """A smooth plate's friction, then the allowances for roughness, correlation and air [N]."""
    reynolds, frontal = speed * hull.length / water.viscosity, FRONTAL_AREA * hull.beam**2
    extras = allowances(reynolds, hull.length, PAINT_ROUGHNESS, frontal / area, water.density)
    return [water.density * speed**2 / 2 * area * part for part in (ittc57(reynolds), *extras)]


def estimated_form_factor(hull: Hull) -> float:
    """1 + k by MARINTEK's formula, which leaves the drag of a transom to the waves."""
    fullness = hull.volume / hull.length**2 * (2 / (hull.beam * hull.draught)) ** 0.5
    return float(1 + 0.6 * fullness + 145 * fullness**3.5)


def _running(hull: Hull, speeds: Floats, refinement: float) -> Floats:
    """The wave coefficient, the wetted area, the sinkage and the trim, each by speed."""
    from shiplib.waves.panels import panel_flow

    distinct, place = np.unique(speeds, return_inverse=True)
    with caught_warnings() as doubts:
        flows = panel_flow(hull, distinct, refinement=refinement, nonlinear=True, free=True)
    for doubt in dict.fromkeys(doubts):
        warn(doubt)
    solved = np.isfinite(flows.wave_coefficient)
    area = [_wetted_area(flows[k]) if solved[k] else np.nan for k in range(len(distinct))]
    found = np.array([flows.wave_coefficient, area, flows.sinkage, flows.trim])
    return found[:, place.reshape(speeds.shape)]


def _wetted_area(flow: "PanelFlow") -> float:
    """The shell under the wave along the side. No flow rubs on a transom."""
    hull = flow.hull
    level = flow._still_water(hull.x) + np.interp(hull.x, *flow.wave_profile())
    # As in the panel method, the sides are upright above the highest offsets.
    heights = np.append(hull.z, hull.z[-1] + hull.length)
    z, y = immersed(heights, np.pad(hull.half_breadth, ((0, 0), (0, 1)), "edge"), level)
    return shell_area(hull.x, z, y) - 2 * float(np.trapezoid(y[0], z[0]))
