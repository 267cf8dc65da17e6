"""Calls that the chapters now make in view, and that their released copies ask for by name."""

from functools import cache, partial
from importlib import import_module
from typing import Any


def _module(name: str) -> Any:
    return import_module(f"shiplib.{name}")


_ULCS, _VESSEL, _FERRY = "studies.ulcs.", "studies.pollution_vessel.", "studies.gooseneck_ferry."
_VESSEL_SPEEDS_KN, _FINE_MESHES = (10.0, 12.0, 13.5, 15.0), (0.9, 1.1, 1.3)


def _series(hulls: Any, speed_kn: float, meshes: Any = (0.7, 0.85, 1.0)) -> Any:
    speed = speed_kn * _module("water").KNOT
    return _module("waves.panels").panel_series(hulls, speed, refinements=meshes)


@cache
def _ulcs(speed_kn: float, meshes: Any = (0.7, 0.85, 1.0), raised: bool = False) -> Any:
    lines, analysis = _module(_ULCS + "lines"), _module(_ULCS + "analysis")
    names = list(lines.NOSE_HEIGHTS if raised else lines.HULLS)
    series = _series(
        map(lines.raised_nose if raised else lines.hull_named, names), speed_kn, meshes
    )
    form_factor, roughness = analysis.allowances(series.flows[0].speed)
    total = partial(
        _module("viscous").total_resistance, form_factor=form_factor, roughness=roughness
    )
    return analysis.Comparison.of(names, series, list(map(total, series.flows)))


def _ulcs_rankings(holtrop_power: Any) -> Any:
    analysis = _module(_ULCS + "analysis")
    panels = analysis.from_panels(_ulcs(25, _FINE_MESHES), list(analysis.BULBS))
    return {
        "Holtrop: power": analysis.from_holtrop(holtrop_power),
        "Rays: divergent angle": analysis.from_rays(analysis.ray_measures()),
        "Michell: wave resistance": analysis.from_michell(analysis.michell_ratios()),
        "Panels: power": panels,
    }


def _ulcs_ledger(rankings: Any, holtrop_power: Any) -> Any:
    design, raised = _ulcs(25, _FINE_MESHES), _ulcs(25, _FINE_MESHES, True)
    heights = _module(_ULCS + "analysis").from_panels(raised, list(raised.flows))
    return _module(_ULCS + "ledger").waves_ledger(rankings, holtrop_power, design, heights)


@cache
def _vessel(speed_kn: float) -> Any:
    series = _series(_module(_VESSEL + "lines").hulls(), speed_kn)
    return _module(_VESSEL + "analysis").Run.of(series)


def _of_vessel(module: str, name: str, *arguments: Any) -> Any:
    runs = {knots: _vessel(knots) for knots in _VESSEL_SPEEDS_KN}
    return getattr(_module(_VESSEL + module), name)(runs, *arguments)


def _vessel_verdicts() -> Any:
    return _module("_released.pollution_vessel").verdicts(
        {k: _vessel(k) for k in _VESSEL_SPEEDS_KN}
    )


def _ferry_bulbs(cases: Any, jobs: int = -1) -> Any:
    lines = _module(_FERRY + "lines")
    hulls = _module("design").run_series(lines.gooseneck, cases, jobs=jobs)
    results = type(cases)(map(lines.measured, hulls), index=cases.index)
    return results.assign(R_W=_series(hulls, 18, [1]).wave_resistance)


@cache
def _ferry_series() -> Any:
    lines = _module(_FERRY + "lines")
    results = _ferry_bulbs(cases := lines.series_cases())
    fit = _module("design").fit_quadratic(cases, results["R_W"])
    optimum = fit.minimum(lines.BOUNDS, lines.margins)
    return _module(_FERRY + "analysis").Rerun(cases, results, fit, optimum)


def _ferry_bows(lines: str = "fine", optimum: Any = None) -> Any:
    hulls = _module(_FERRY + "lines").bows(lines, optimum)
    series = _series(hulls.values(), 18, (0.85, 1.0, 1.2))
    return _module(_FERRY + "analysis").BowComparison(list(hulls), series)


RETIRED: dict[str, dict[str, Any]] = {
    _FERRY + "comparison": {"compare": _ferry_bows},
    _FERRY + "series": {"rerun": _ferry_series, "run_bulbs": _ferry_bulbs},
    _VESSEL + "panel_runs": {
        "SPEEDS_KN": _VESSEL_SPEEDS_KN,
        "run": _vessel,
        "mean": partial(_of_vessel, "analysis", "mean"),
        "verdicts": _vessel_verdicts,
        "panel_ledger": partial(_of_vessel, "ledger", "panel_ledger"),
    },
    _ULCS + "ledger_waves": {"waves_ledger": _ulcs_ledger},
    _ULCS + "panels": {
        "PANEL_SPEEDS_KN": (21, 23, 25),
        "compare_bulbs": _ulcs,
        "at_design_speed": partial(_ulcs, 25, _FINE_MESHES),
        "compare_nose_heights": partial(_ulcs, 25, _FINE_MESHES, True),
    },
    _ULCS + "ranking": {"computed_rankings": _ulcs_rankings},
}
