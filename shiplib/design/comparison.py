"""The resistance of several bows on one ship over a profile, and how sure each difference is."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shiplib._checks import one_of, require, warn
from shiplib._kinds import names_wrong_kinds
from shiplib._recordable import recordable
from shiplib._result import Floats, Result, Values, quantity
from shiplib.design.baseline import Baseline
from shiplib.design.bow_waves import CONFIRMING_MESHES, Solver, renumbered, warn_by_name
from shiplib.design.errors import ERRORS
from shiplib.design.profile import OperatingProfile
from shiplib.geometry import Hull
from shiplib.geometry.stem import has_bulb, stem_section
from shiplib.water import SEA_WATER, G, Water

PRESENT = "Present bulb"
# Linear theory cannot see the drag of a bulb at the surface. We allow for the stagnation pressure,
# times the first number, on all of it within the second times V²/2g of the waterline. Both were
# chosen to cover the non-linear method's answers for the Duisburg container ship.
_AWASH_DRAG, _AWASH_LAYER = 0.7, 0.4
_BY_CONDITION = ("wave", "other", "computed", "_doubt", "_model_doubt")


@dataclass(frozen=True, eq=False)
class Saving(Result):
    """What one bow saves against another, as shares of the other's energy. Negative is a loss.

    `uncertainty` is the root sum of squares of its `numerical` and its `model` part.
    """

    share: Values = quantity("-", "Saving")
    uncertainty: Values = quantity("-", "Its uncertainty")
    from_waves: Values = quantity("-", "Part due to waves")
    from_friction: Values = quantity("-", "Part due to friction")
    numerical: Values = quantity("-", "Uncertainty of the meshes", 0.0)
    model: Values = quantity("-", "Uncertainty of the theory", 0.0)

    @property
    def resolved(self) -> Values:
        """Whether the saving or the loss is larger than its uncertainty."""
        return abs(self.share) > self.uncertainty

    def __str__(self) -> str:
        pairs = np.ravel(self.share), np.ravel(self.uncertainty)
        return "; ".join(f"{100 * s:.1f} ± {100 * u:.1f} %" for s, u in zip(*pairs, strict=True))


@dataclass(frozen=True, eq=False)
class Comparison:
    """What `compare_bows` returns. Its arrays are indexed ``[condition, bow]``.

    Attributes
    ----------
    names : tuple of str
    profile : OperatingProfile
    wave, other : ndarray
        Wave resistance, and all the rest [N].
    computed : ndarray of bool
        For each condition, whether it is fast enough for the panel method. Where it is not, every
        bow has the same wave resistance.
    nonlinear : bool
        Which panel method it was.
    """

    names: tuple[str, ...]
    profile: OperatingProfile
    wave: Floats
    other: Floats
    computed: np.ndarray
    # The numerical and the model's uncertainty of each difference, [condition, bow, bow].
    _doubt: Floats
    _model_doubt: Values = 0.0
    nonlinear: bool = False

    @property
    def wave_resistance(self) -> Values:
        """`wave`, under the name that every method gives it [N]."""
        return self.wave

    @property
    def resistance(self) -> Floats:
        """Total resistance [N]."""
        return self.wave + self.other

    @property
    def power(self) -> dict[str, float]:
        """Each bow's effective power, averaged over the profile [W]."""
        mean = self.profile.share * self.profile.speed @ self.resistance
        return dict(zip(self.names, map(float, mean), strict=True))

    def saving(self, name: str, against: str, *, by_condition: bool = False) -> Saving:
        """The energy that one bow saves against another, over the profile or in each condition.

        The conditions share their errors, so their uncertainties add up and do not average out.
        """
        new, old = (
            self.names.index(one_of("a bow's name", n, self.names)) for n in (name, against)
        )
        weights = np.eye(len(self.profile)) if by_condition else self.profile.share
        weights = weights * self.profile.speed
        waves, friction, numerical, model = (
            weights @ part / (weights @ self.resistance[:, old])
            for part in (
                self.wave[:, old] - self.wave[:, new],
                self.other[:, old] - self.other[:, new],
                self._doubt[:, new, old],
                np.broadcast_to(self._model_doubt, self._doubt.shape)[:, new, old],
            )
        )
        doubt = np.hypot(numerical, model)
        return Saving(waves + friction, doubt, waves, friction, numerical, model)

    def _told(self) -> dict[str, tuple[Values, float]]:
        savings = _gaps(self.resistance) / self.resistance[:, :, None]
        return {"a saving [%]": (100 * savings, 0.25)}

    def _spliced(self, rows: np.ndarray, other: "Comparison") -> "Comparison":
        """With the results of `other` in those rows."""
        parts = {name: getattr(self, name).copy() for name in _BY_CONDITION}
        for name, part in parts.items():
            part[rows] = getattr(other, name)
        return replace(self, **parts)

    def _rows(self, rows: np.ndarray, profile: OperatingProfile) -> "Comparison":
        parts = {name: getattr(self, name)[rows] for name in _BY_CONDITION}
        return replace(self, profile=profile, **parts)

    def _renamed(self, sources: Mapping[str, str]) -> "Comparison":
        keep = [self.names.index(name) for name in sources.values()]
        return replace(
            self,
            names=tuple(sources),
            wave=self.wave[:, keep],
            other=self.other[:, keep],
            _doubt=self._doubt[:, keep][:, :, keep],
            _model_doubt=self._model_doubt[:, keep][:, :, keep],
        )

    def with_shares(self, share: ArrayLike) -> "Comparison":
        """The same results, if the time were shared otherwise among the conditions."""
        return replace(self, profile=replace(self.profile, share=share))

    def to_frame(self) -> pd.DataFrame:
        """A row for each condition, with each bow's total resistance [N]."""
        return self.profile.to_frame().join(pd.DataFrame(self.resistance, columns=list(self.names)))

    def _repr_html_(self) -> str:
        forces = {f"{n} [kN]": r / 1e3 for n, r in zip(self.names, self.resistance.T, strict=True)}
        shown = self.profile.table().assign(**forces).round(1)
        return shown.to_html(index=bool(self.profile.names), border=0)


def bulb_top(hull: Hull, bare: Hull) -> float:
    """The height of the highest point of the bulb ahead of the perpendicular [m], or -inf."""
    ahead = hull.x >= hull.forward_perpendicular - 1e-9
    added = hull.half_breadth[ahead] - bare.half_breadth_at(hull.x[ahead, None], hull.z)
    proud = added.max(axis=0, initial=0) > 0.002 * hull.beam
    return float(hull.z[proud].max(initial=-np.inf))


@names_wrong_kinds
@recordable("design")
def compare_bows(
    hulls: Mapping[str, Hull],
    profile: OperatingProfile,
    *,
    meshes: Sequence[float] = CONFIRMING_MESHES,
    water: Water = SEA_WATER,
    jobs: int = -1,
    nonlinear: bool = False,
    reference: str | None = None,
) -> Comparison:
    r"""Compare bows on one ship over an operating profile, with the panel method.

    .. math:: R_T = R_0 + \Delta R_W
              + \tfrac12 \rho V^2 \, [(1 + k) C_F + \Delta C_F + C_A] \, \Delta S

    :math:`R_0` is the resistance with the `reference` bow. Each other bow changes the waves by
    :math:`\Delta R_W` and the wetted area by :math:`\Delta S`. It floats so as to carry the same
    weight at the same centre. The order of the bows plays no part.

    Parameters
    ----------
    hulls : mapping of str to Hull
        The same ship on an even keel, with different bows.
    profile : OperatingProfile
        Froude numbers up to 0.6. Below 0.15, or 0.12 if `nonlinear`, only the friction is
        compared, and a bound on the waves counts as uncertain.
    meshes : sequence of float
        The panel method's refinements. With only one, the uncertainty lacks the mesh's part.
    water : Water
    jobs : int
        As for `run_series`. The conditions run in parallel.
    nonlinear : bool
        :math:`R_0` is then that of `hull_resistance`, and the differences come from the non-linear
        method: on the whole hull from Froude number 0.2, and below that on the fore body. An
        interrupted run resumes. Otherwise the waves in :math:`R_0` are the linear method's, or
        Holtrop's for a plain bow where the ship is too slow.
    reference : str, optional
        The bow that the profile's draughts belong to. Left out, it is the one named "Present
        bulb", or else the one that displaces least.

    Notes
    -----
    The numerical uncertainty of a difference is that of `panel_series`. The model's is one
    standard deviation of the method's miss on pairs of towed models: a share of the change in
    waves, a share of that in friction, and a floor. The differences in :math:`R_W` are scaled to
    remove the bias found on those pairs. The chapter Design a bulb gives the figures. No saving
    of a bulb has been checked against a tank. Linear theory cannot see the drag of a bulb at the
    surface, so a rough upper limit on that drag is added to its uncertainty.

    Examples
    --------
    At 4 knots a bulb can only add friction:

    >>> from shiplib.geometry import Bulb, parent_hull
    >>> bare = parent_hull(length=150, beam=25, draught=8, block_coefficient=0.65)
    >>> bows = {"plain": bare, "bulb": bare.with_bulb(Bulb(length=5, breadth=4, height=4, area=16))}
    >>> slow = OperatingProfile(speed=2, draught=8)
    >>> bool(compare_bows(bows, slow).saving("bulb", "plain").share < 0)
    True
    """
    bows = list(hulls.values()) if isinstance(hulls, Mapping) else []
    if not bows or not all(isinstance(bow, Hull) for bow in bows):
        raise ValueError('hulls must name each Hull, as in {"plain": bare, "new": bulbous}')
    lengths = np.array([bow.length for bow in bows])
    rule = f"the first is {lengths[0]:g} m; give every bow the same ship and the same length="
    require(np.isclose(lengths, lengths[0]), "a hull's length", lengths, "m", rule)
    if reference is None:
        reference = PRESENT if PRESENT in hulls else min(hulls, key=lambda n: _size(hulls[n]))
    solver, own = Solver.of(nonlinear, jobs), hulls[one_of("reference", reference, hulls)]
    baseline = solver.completed(Baseline.estimated(own, profile, water))
    comparison, doubts = compared(hulls, reference, baseline, meshes, solver)
    warn_by_name(doubts, comparison.names)
    solver.runs.finish()
    return comparison


def compared(
    hulls: Mapping[str, Hull],
    reference: str,
    baseline: Baseline,
    meshes: Sequence[float],
    solver: Solver,
) -> tuple[Comparison, list[str]]:
    """`compare_bows` from the reference's baseline, with the solver's doubts held back."""
    # Each flow starts from the one before, so they are solved in an order of their own.
    given = list(hulls.values())
    bows = sorted(dict.fromkeys(given), key=_size)
    place, own = np.array([bows.index(bow) for bow in given]), bows.index(hulls[reference])
    other = np.transpose([baseline.other_with(bow) for bow in bows])
    needless = np.zeros(other.shape, bool) if solver.nonlinear and len(bows) == 1 else None
    found, error, computed, doubts = solver.waves(bows, baseline, meshes, "Conditions", needless)

    # A bow that found no flow is given the worst waves, and all of them count as uncertain.
    worst = np.fmax.reduce(found, axis=1)
    level = np.where(
        np.isnan(found), np.where(np.isnan(worst), baseline.wave, worst)[:, None], found
    )
    error = np.where(computed[:, None, None] & np.isfinite(error), error, _larger(level))
    change = (level - level[:, [own]]) * computed[:, None]
    start = baseline.wave if solver.nonlinear else np.where(computed, level[:, own], baseline.wave)

    errors = ERRORS["non-linear" if solver.nonlinear else "linear"]
    total = (start + baseline.other)[:, None, None]
    model = total * errors.doubt(_gaps(change) / total, 0, _gaps(other) / total)
    if not solver.nonlinear:
        model = np.hypot(model, _larger(np.transpose([_awash(bow, baseline) for bow in bows])))
    wave = start[:, None] + errors.bow_factor * change
    excess = np.maximum(-wave, 0)
    if (beyond := excess.max(axis=1) > 0.01 * baseline.total).any():
        warn(
            f"at {baseline.profile.speed[beyond].max():g} m/s a bow would save more than all the"
            " ship's waves, so it saves just those, and the rest is added to the uncertainty"
        )
    apart = ~np.eye(len(bows), dtype=bool)
    doubt = [(part * apart)[:, place][:, :, place] for part in (error, model + _larger(excess))]
    forces = (wave + excess)[:, place], other[:, place]
    result = Comparison(tuple(hulls), baseline.profile, *forces, computed, doubt[0], doubt[1])
    doubts = renumbered(doubts, [given.index(bow) for bow in bows])
    return replace(result, nonlinear=solver.nonlinear), doubts


def _size(hull: Hull) -> tuple[float, float, float]:
    return hull.volume, hull.wetted_area, hull._afloat.lcb


def _awash(bow: Hull, baseline: Baseline) -> Floats:
    """The most drag that the part of a bulb near the surface is likely to have [N]."""
    bow, profile = bow.at(trim=0), baseline.profile
    layer = _AWASH_LAYER * profile.speed**2 / (2 * G)
    z = profile.draught_fore[:, None] + layer[:, None] * np.linspace(-1, 1, 41)
    area = 2 * np.trapezoid(np.interp(z, bow.z, stem_section(bow)[1], 0, 0), z) * has_bulb(bow)
    return np.asarray(_AWASH_DRAG * baseline.water.density * profile.speed**2 / 2 * area)


def _larger(values: Floats) -> Floats:
    return np.maximum(values[:, :, None], values[:, None, :])


def _gaps(values: Floats) -> Floats:
    return values[:, :, None] - values[:, None, :]
