"""The flow methods on the towed hulls, in the terms that their tanks report."""

from collections.abc import Iterator
from dataclasses import astuple, replace
from functools import partial

import numpy as np
import pandas as pd
from scipy.optimize import minimize

from shiplib import files
from shiplib._checks import caught_warnings
from shiplib._recordable import recordable
from shiplib._result import Floats
from shiplib.design import hull_resistance
from shiplib.design.errors import ErrorModel
from shiplib.design.resistance import REFINEMENT, estimated_form_factor
from shiplib.empirical import ittc57
from shiplib.geometry import Hull
from shiplib.studies.validation.lines import light_kcs_bows, model_of, towed_hull
from shiplib.studies.validation.printed import (
    DELFT,
    DELFT_WATER,
    KCS_CUT_X,
    KCS_CUTS,
    KCS_LARGE,
    KCS_REYNOLDS,
    KCS_TRIM,
    KCS_TRIM_WATER,
    TOWED,
)
from shiplib.viscous import AddedDrag, Disc, ViscousFlow, added_drag, boundary_layer, viscous_flow
from shiplib.viscous.rans.run import MESH_SEQUENCE
from shiplib.water import SEA_WATER, G, Water
from shiplib.waves.panels import damping, panel_flow, panel_series
from shiplib.waves.panels.convergence import mesh_error

_METHODS = {"Linear": False, "Non-linear": True}
_KCS_SPEED = 0.26 * (G * 230) ** 0.5
_SERIES_60_WATERLINE = 123.96
KCS_DISC = Disc(x=0.0175 * 230, z=4.1, diameter=7.9)
#: Factors on the constants of the model of breaking.
BREAKING_TRIALS: dict[str, dict[str, float]] = {
    "as assumed": {},
    "half the diffusivity": {"diffusivity": 0.5},
    "twice the diffusivity": {"diffusivity": 2},
    "earlier onset": {"slopes": 0.8},
    "later onset": {"slopes": 1.2},
}


@recordable("towed hulls")
def sweep(name: str) -> dict[str, dict[str, Floats]]:
    """By method, what `TOWED` holds for this hull, at the tank's own speeds."""
    hull, tank = towed_hull(name), TOWED[name.partition(",")[0]]
    length = _SERIES_60_WATERLINE if name == "Series 60" else hull.length
    speeds, results = np.multiply(tank["froude"], np.sqrt(G * length)), {}
    for method, nonlinear in _METHODS.items():
        free = panel_flow(hull, speeds, nonlinear=nonlinear, free=True)
        results[method] = {
            "free": 1000 * free.wave_coefficient,
            "sinkage": free.sinkage / hull.length,
            "trim": np.degrees(free.trim / hull.length),
        }
        if "held" in tank:
            held = panel_flow(hull, speeds, nonlinear=nonlinear)
            results[method]["held"] = 1000 * held.wave_coefficient
    return results


@recordable("towed hulls")
def kcs_waves() -> dict[str, Floats]:
    """By method, ζ/L at `KCS_CUT_X` along each of the tank's cuts, with the hull held."""
    hull = towed_hull("KCS")
    x, y = KCS_CUT_X * hull.length, np.c_[list(KCS_CUTS)] * hull.length
    return {
        method: panel_flow(hull, _KCS_SPEED, nonlinear=nonlinear).elevation(x, y) / hull.length
        for method, nonlinear in _METHODS.items()
    }


@recordable("towed hulls")
def kcs_bulb() -> tuple[Floats, Floats]:
    """Wave resistance [N] by [mesh, with the bulb or without], and the saving with its error."""
    hull = towed_hull("KCS")
    series = panel_series([hull, hull.without_bulb()], _KCS_SPEED, nonlinear=True, free=True)
    return series.sequence, np.array(series.difference(1, 0))


@recordable("towed hulls")
def kcs_with_and_without(speeds: Floats) -> Floats:
    """Non-linear wave resistance [N], free, by [with the bulb or without, speed]."""
    hull = towed_hull("KCS")
    bows = hull, hull.without_bulb()
    return np.array(
        [panel_flow(h, speeds, nonlinear=True, free=True).wave_resistance for h in bows]
    )


def _run(model: Hull, speed: float, water: Water) -> dict[str, float]:
    """A model's forces [N]: in all, from its waves, and from those of its fore body alone."""
    with caught_warnings():
        best = hull_resistance(model, speed, water=water, model=True)
        flow = partial(panel_flow, model, speed, water=water)
        bow = flow(refinement=REFINEMENT, nonlinear=True, free=True, forebody=True)
        linear, linear_bow = flow(), flow(forebody=True)
    at_rest = (best.friction + best.form) * model.wetted_area / best.wetted_area
    return {
        "total": best.total,
        "wave": best.wave,
        "bow": bow.wave_resistance,
        "linear_total": at_rest + linear.wave_resistance,
        "linear_wave": linear.wave_resistance,
        "linear_bow": linear_bow.wave_resistance,
    }


@recordable("towed hulls")
def delft_runs(number: int) -> pd.DataFrame:
    """One Delft model at the tank's four speeds: a row of forces [N] for each."""
    model = files.towed_hull(name := f"Delft {number}")
    rows = [
        {"hull": name, "series": f"Delft at {speed / (G * 1.6) ** 0.5:.2f}", "tank": tank}
        | _run(model, speed, DELFT_WATER)
        for speed, tank in DELFT[number].items()
    ]
    return pd.DataFrame(rows)


def _trimmed_models(ship: Hull) -> list[Hull]:
    model = model_of(ship, 75)
    return [model.at(trim=-model.length * np.tan(np.radians(angle))) for angle in KCS_TRIM]


@recordable("towed hulls")
def trim_runs() -> pd.DataFrame:
    """The KCS at 1:75, trimmed about amidships to each of `KCS_TRIM`: a row of forces [N] each."""
    rows = [
        {"hull": "KCS", "series": "KCS trims", "tank": tank}
        | _run(model, _KCS_SPEED / 75**0.5, KCS_TRIM_WATER)
        for model, tank in zip(_trimmed_models(towed_hull("KCS")), KCS_TRIM.values(), strict=True)
    ]
    return pd.DataFrame(rows)


def towed_runs() -> pd.DataFrame:
    """Every run of which a tank has measured a change."""
    return pd.concat([*map(delft_runs, DELFT), trim_runs()], ignore_index=True)


def pairs(runs: pd.DataFrame, linear: bool = False) -> pd.DataFrame:
    """Every two runs of one series. Each change is a share of their mean measured resistance.

    `computed` is the sum of the changes of `bow` and `stern` waves, and of `viscous` drag.
    """
    total, wave, bow = ("linear_" * linear + name for name in ("total", "wave", "bow"))
    both = runs.reset_index().merge(runs.reset_index(), on="series", suffixes=("", "_"))
    both = both[both["index"] < both["index_"]].reset_index(drop=True)
    mean = (both["tank"] + both["tank_"]) / 2
    change = {name: (both[f"{name}_"] - both[name]) / mean for name in ("tank", total, wave, bow)}
    return pd.DataFrame(
        {
            "series": both["series"],
            "first": both["hull"],
            "second": both["hull_"],
            "measured": change["tank"],
            "computed": change[total],
            "bow": change[bow],
            "stern": change[wave] - change[bow],
            "viscous": change[total] - change[wave],
        }
    )


def scores(runs: pd.DataFrame, linear: bool = False) -> pd.DataFrame:
    """For the Delft hulls and for the KCS, how well the changes and the totals were found.

    The ratio and the signs count only changes above 3 %, or 1 % for the KCS.
    """
    rows = {}
    for name, least in (("Delft", 0.03), ("KCS", 0.01)):
        own = runs[runs.hull.str.startswith(name)]
        every = pairs(own, linear)
        clear = every[every.measured.abs() > least]
        total = own["linear_total" if linear else "total"]
        rows[name] = {
            "ratio": (clear.computed / clear.measured).median(),
            "signs": (clear.computed * clear.measured > 0).mean(),
            "change": ((every.computed - every.measured) ** 2).mean() ** 0.5,
            "total": ((total / own.tank - 1) ** 2).mean() ** 0.5,
        }
    return pd.DataFrame(rows).T


def _parts(changes: pd.DataFrame) -> tuple[Floats, Floats, Floats]:
    return changes["bow"].to_numpy(), changes["stern"].to_numpy(), changes["viscous"].to_numpy()


def judged(errors: ErrorModel, changes: pd.DataFrame) -> pd.DataFrame:
    """`pairs`, with the change that is `expected` of the tank and its `doubt`."""
    parts = _parts(changes)
    other = (changes["first"] != changes["second"]).to_numpy()
    return changes.assign(expected=errors.change(*parts), doubt=errors.doubt(*parts, other))


def _likeliest(changes: pd.DataFrame) -> ErrorModel:
    parts = _parts(changes)
    other, measured = (changes["first"] != changes["second"]).to_numpy(), changes["measured"]

    def unlikelihood(values: Floats) -> float:
        errors = ErrorModel(*values)
        doubt = errors.doubt(*parts, other)
        miss = (measured.to_numpy() - errors.change(*parts)) / doubt
        return float(np.sum(np.log(doubt) + miss**2 / 2))

    # With no pair of one hull, the floor cannot be told from `other_hull`, and takes it all.
    bounds = [(0, 3), (0, 3), (1e-3, 1), (0, float(not other.all())), (0, 3), (0, 3), (0, 3)]
    start = [1, 1, 0.02, 0.02 * (not other.all()), 0.3, 0.3, 0.3]
    return ErrorModel(*minimize(unlikelihood, start, bounds=bounds, tol=1e-12).x)


def _without_each_hull(changes: pd.DataFrame) -> Iterator[tuple[pd.DataFrame, pd.DataFrame]]:
    """For each hull, the pairs that lack it and those that hold it."""
    for hull in dict.fromkeys([*changes["first"], *changes["second"]]):
        holds = (changes["first"] == hull) | (changes["second"] == hull)
        yield changes[~holds], changes[holds].assign(left_out=hull)


def fitted_errors(changes: pd.DataFrame) -> ErrorModel:
    """The likeliest `ErrorModel` of these `pairs`.

    Pairs share their hulls, so the two factors are less sure than so many pairs suggest. Their
    own error, by a jackknife over the hulls, is added to the two shares.
    """
    best = _likeliest(changes)
    factors = [astuple(_likeliest(rest))[:2] for rest, _ in _without_each_hull(changes)]
    bow, stern = np.std(factors, axis=0) * np.sqrt(len(factors) - 1)
    return replace(
        best, bow_share=np.hypot(best.bow_share, bow), stern_share=np.hypot(best.stern_share, stern)
    )


def left_out(changes: pd.DataFrame) -> pd.DataFrame:
    """Each hull's `pairs`, `judged` by a model that was fitted without that hull."""
    parts = [judged(fitted_errors(rest), own) for rest, own in _without_each_hull(changes)]
    return pd.concat(parts, ignore_index=True)


@recordable("towed hulls")
def kcs_free() -> Floats:
    """`hull_resistance` of the 7.3 m KCS over the tank's, at its three highest speeds."""
    model, tank = model_of(towed_hull("KCS"), 31.6), KCS_LARGE
    found = hull_resistance(model, tank.speed[3:], water=tank.water, model=True)
    return found.total / tank.resistance[3:]


@recordable("towed hulls")
def awash_panels(froude: float, reynolds: float) -> dict[str, float]:
    """What its bulb adds to the light KCS, held, as a share of the plain bow's resistance.

    The `added` drag is that of the fore bodies' waves and of friction, as in `compare_bows`, and
    `error` is its meshes'. `friction` is the part of it that is not waves. The rest are from one
    mesh: of whole hulls, or with other constants of breaking.
    """
    bows, speed = light_kcs_bows(), froude * (G * 230) ** 0.5
    stress = SEA_WATER.density / 2 * speed**2 * ittc57(reynolds) * estimated_form_factor(bows[1])
    friction = stress * (bows[0].wetted_area - bows[1].wetted_area)

    def waves(forebody: bool) -> Floats:
        flow = partial(panel_flow, refinement=REFINEMENT, nonlinear=True, forebody=forebody)
        return np.array([flow(bow, speed).wave_resistance for bow in bows])

    with caught_warnings():
        series = panel_series(bows, speed, nonlinear=True, forebody=True)
        whole = waves(forebody=False)
        difference, error = series.difference(0, 1)
        found = {"added": difference, "whole hull": whole[0] - whole[1]}
        for name, constants in BREAKING_TRIALS.items():
            with damping.assuming(**constants):
                found[name] = -np.diff(waves(forebody=True))[0]
    plain = stress * bows[1].wetted_area + whole[1]
    shares = {name: float((value + friction) / plain) for name, value in found.items()}
    return shares | {"error": float(error / plain), "friction": float(friction / plain)}


def awash_viscous(froude: float, reynolds: float) -> dict[str, float]:
    """The same by `viscous_flow`. `error` is that of the difference, from its three meshes."""
    speed, refinement = froude * np.sqrt(G * 230), 0.6
    bulb, plain = (
        viscous_flow(
            bow, speed, reynolds=reynolds, free_surface=True, refinement=refinement, jobs=2
        )
        for bow in light_kcs_bows()
    )
    with_bulb, without = (
        flow.total / flow.total_coefficient * np.array([m.total_coefficient for m in flow.meshes])
        for flow in (bulb, plain)
    )
    error = mesh_error(MESH_SEQUENCE, with_bulb - without)
    return {"added": bulb.total / plain.total - 1, "error": float(error / plain.total)}


def awash_expected(panels: dict[str, float], errors: ErrorModel) -> tuple[float, float]:
    """The drag that `awash_panels` adds, with the bias removed, and its whole error bar."""
    parts = panels["added"] - panels["friction"], 0, panels["friction"]
    return float(errors.change(*parts)), float(np.hypot(errors.doubt(*parts), panels["error"]))


def awash_table(
    panels: dict[float, dict[str, float]],
    viscous: dict[float, dict[str, float]],
    errors: ErrorModel,
) -> pd.DataFrame:
    """`awash_panels` beside `awash_viscous`, with a column for each Froude number."""
    columns = {}
    for froude, one in panels.items():
        added, other = 100 * one["added"], viscous[froude]
        trials = [100 * one[name] for name in BREAKING_TRIALS]
        expected, bar = np.multiply(100, awash_expected(one, errors))
        columns[f"Fn {froude}"] = {
            "OpenFOAM ± its grid error": f"{100 * other['added']:.1f} ± {100 * other['error']:.1f}",
            "Panels, fore body ± its mesh error": f"{added:.1f} ± {100 * one['error']:.1f}",
            "With other constants of breaking": f"{min(trials):.1f} to {max(trials):.1f}",
            "Panels, whole hull": f"{100 * one['whole hull']:.1f}",
            "Bias removed ± the whole bar": f"{expected:.1f} ± {bar:.1f}",
        }
    return pd.DataFrame(columns)


@recordable("viscous")
def kcs_viscous(
    reynolds: float = KCS_REYNOLDS,
    free_surface: bool = False,
    refinement: float = 1.0,
    name: str = "KCS",
) -> ViscousFlow:
    """`viscous_flow` on the KCS at Froude number 0.26, with its real propeller's disc."""
    return viscous_flow(
        towed_hull(name),
        _KCS_SPEED,
        reynolds=reynolds,
        free_surface=free_surface,
        refinement=refinement,
        propeller=KCS_DISC,
        jobs=2,
    )


@recordable("towed hulls")
def kcs_thin_layer() -> tuple[float, Floats]:
    """`boundary_layer` on the KCS model: its friction coefficient, and rows along the hull.

    Each row holds x [m], and the mean over the streamlines of the wall stress over ½ρV².
    """
    water = Water.at(15, fresh=True)
    ship = towed_hull("KCS")
    scale = (_KCS_SPEED * ship.length / KCS_REYNOLDS / water.viscosity) ** (2 / 3)
    model = model_of(ship, scale)
    layer = boundary_layer(panel_flow(model, _KCS_SPEED / scale**0.5, water=water))
    x = ship.length * np.linspace(0.02, 0.98, 49)
    along = [
        np.interp(x, scale * line.x[::-1], line.skin_friction[::-1], np.nan, np.nan)
        for line in layer.lines
    ]
    return layer.friction_coefficient, np.c_[x, np.nanmean(along, axis=0)]


@recordable("viscous")
def kcs_added_drag() -> AddedDrag:
    """`added_drag` of the KCS model over the same with its bulb cut off."""
    hull = towed_hull("KCS")
    bare = hull.without_bulb()
    return added_drag(hull, bare, _KCS_SPEED, reynolds=KCS_REYNOLDS, propeller=KCS_DISC, jobs=2)
