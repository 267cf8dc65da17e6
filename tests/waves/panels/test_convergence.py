"""Error bars from a sequence of meshes, and the ULCS's bulbs, which once defeated them."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shiplib import KNOT, RangeWarning
from shiplib.geometry import wigley_hull
from shiplib.studies.ulcs.lines import hull_named
from shiplib.waves.panels import panel_flow, panel_series, series
from shiplib.waves.panels.convergence import diverging, mesh_error, observed_order

MESHES = np.array([0.7, 0.85, 1.0])
SUBMERGED = ("A1", "A2", "A3", "B1", "B2")


@given(st.floats(0.5, 3), st.floats(0.01, 10), st.sampled_from([-1, 1]))
def test_the_bar_covers_the_limit_of_any_power_law(order, size, sign):
    values = 5 + sign * size / MESHES**order
    assert observed_order(MESHES, values) == pytest.approx(order, rel=0.01)
    assert mesh_error(MESHES, values) > 0.99 * size
    if order <= 1:
        assert mesh_error(MESHES, values) == pytest.approx(size, rel=0.01)


def test_the_bar_is_never_under_the_spread_or_the_second_estimates_gap():
    assert mesh_error((0.5, 1, 2), np.array([3.0, 5, 4])) == 2
    assert mesh_error(MESHES, np.array([4.0, 4, 4]), gap=-0.3) == 0.3


@pytest.mark.parametrize(
    ("values", "verdict"),
    [
        ([0.25, 0.36, 1.3], True),
        ([1, 1.1, 0.6], True),
        ([1, 1.5, 1.75], False),
        ([1, 1, 1.05], False),
    ],
)
def test_a_sequence_is_flagged_if_its_last_step_matters_and_has_not_shrunk(values, verdict):
    assert diverging((0.7, 1, 1.4), np.array(values), negligible=0.02) == verdict


def test_a_series_warns_of_meshes_that_do_not_converge(monkeypatch):
    flow_of, forces = series.flow_of, iter([250e3, 360e3, 1300e3])
    monkeypatch.setattr(
        series, "flow_of", lambda *a: replace(flow_of(*a), wave_resistance=next(forces))
    )
    with pytest.warns(RangeWarning, match="not converging .* 250, 360, 1300 kN"):
        panel_series(wigley_hull(), 11.0)


@pytest.mark.slow
def test_the_patchs_ragged_edge_makes_no_waves_of_its_own():
    """On this mesh, a cell there once had an equation that all but vanished."""
    coarser = panel_series(hull_named("A3"), 25 * KNOT, refinements=(0.7, 1))
    fine = panel_flow(hull_named("A3"), 25 * KNOT, refinement=1.4)
    assert fine.wave_resistance == pytest.approx(coarser.wave_resistance[0], abs=coarser.error[0])


@pytest.mark.slow
@pytest.mark.parametrize("forebody", [True, pytest.param(False, marks=pytest.mark.weekly)])
def test_the_ulcs_bulbs_are_told_apart(forebody):
    hulls = [hull_named(name) for name in (*SUBMERGED, "Bare")]
    result = panel_series(hulls, 25 * KNOT, nonlinear=True, forebody=forebody)
    scale = 1000 * result.flows[0].wave_coefficient / result.wave_resistance[0]
    values = scale * result.sequence
    by_pressure = scale * np.array([flow.pressure_resistance for flow in result.flows])
    for one, other in combinations(range(len(SUBMERGED)), 2):
        _, middle, finest = values[:, one] - values[:, other]
        assert middle == pytest.approx(finest, abs=0.01)
        assert by_pressure[one] - by_pressure[other] == pytest.approx(finest, abs=0.015)
    assert (np.argsort(values) == np.argsort(values[-1])).all()
    savings = values[:, -1:] - values[:, :-1]
    assert savings[1] == pytest.approx(savings[2], rel=0.1)
