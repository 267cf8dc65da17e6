"""The thorough search, mostly in a sea whose answers are known."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from joblib import parallel_config

import shiplib as sl
from shiplib.design import (
    Constraints,
    OperatingProfile,
    compare_bows,
    design_bulb,
    matched_propeller,
)
from shiplib.design.propelling import delivered_power
from shiplib.design.surrogate import Surrogate, spread_out
from shiplib.display.design_report import usable_drive
from shiplib.geometry import parent_hull, wigley_hull

pytestmark = [
    pytest.mark.filterwarnings("ignore::shiplib.RangeWarning"),
    pytest.mark.usefixtures("unfinished"),
]
HULL = parent_hull(length=150, beam=24, draught=8.5, block_coefficient=0.62)
BOWS = {"plain": HULL, "bulb": HULL.with_bulb(sl.Bulb(length=5, breadth=4, height=4, area=16))}
ONE_SECTION = {"cross_section": (0.08, 0.08), "depth": (0.5, 0.5), "breadth": (0.17, 0.17)}
SMALL = {
    "constraints": Constraints(rules=False, bounds=ONE_SECTION, sections="oval"),
    "candidates": 30,
    "shortlisted": 4,
    "jobs": 1,
}


def test_it_finds_the_known_best_with_whole_hulls_only_at_speed(sea):
    design = design_bulb(HULL, 10, OperatingProfile(speed=7, draught=8.5), **SMALL)
    assert design.bulbs["Design-point bulb"].length == pytest.approx(6, abs=0.2)
    assert design.bulb.length == pytest.approx(3, abs=0.3)
    assert {(speed, forebody) for speed, _, forebody in sea.calls} == {(7, True), (10, False)}


def test_a_gooseneck_wins_where_a_low_neck_pays_unless_it_is_forbidden(sea):
    sea.neck_pull = 1e4
    assert design_bulb(HULL, 10, **SMALL).bulb.rise > 0.2
    level = Constraints(rules=False, bounds=ONE_SECTION, max_rise=0)
    assert not design_bulb(HULL, 10, **SMALL | {"constraints": level}).candidates.rise.any()


def test_both_parts_of_the_uncertainty_by_hand(sea):
    sea.error = 1000.0
    bows = compare_bows(BOWS, OperatingProfile(speed=10, draught=8.5), nonlinear=True)
    saving, (plain, bulbous) = bows.saving("bulb", "plain"), bows.resistance[0]
    assert plain == pytest.approx(8e5)
    waves = 5e3 * (6**2 - 1**2)
    friction = 0.81 * waves - (plain - bulbous)
    assert saving.from_waves * plain == pytest.approx(0.81 * waves, rel=0.01)
    assert saving.numerical * plain == pytest.approx(2000)
    model = np.linalg.norm([0.18 * waves, 0.16 * friction, 0.015 * plain])
    assert saving.model * plain == pytest.approx(model, rel=0.01)
    assert saving.uncertainty == pytest.approx(np.hypot(saving.numerical, saving.model))


def test_a_slow_condition_is_bounded_from_froude_number_0_12(sea):
    lowest = 0.12 * np.sqrt(9.81 * 150)
    bows = compare_bows(BOWS, OperatingProfile(speed=lowest / 2, draught=8.5), nonlinear=True)
    saving, worst = bows.saving("bulb", "plain"), 1e5 + 5e3 * (5 - (lowest - 4)) ** 2
    assert not bows.computed.any() and saving.from_waves == 0 > saving.from_friction
    assert saving.numerical * bows.resistance[0, 0] == pytest.approx(worst / 4, rel=0.01)


def test_a_point_of_doubt_calls_for_finer_meshes(sea):
    sea.error = 3000.0
    design = design_bulb(HULL, 10, **SMALL)
    assert sea.calls[-1][1] == (0.7, 0.85, 1.05) and design.saving.numerical < 0.01


def test_a_bulb_with_no_steady_flow_neither_wins_nor_stops_the_search(sea):
    sea.fails = lambda lengths, forebody: lengths > 5
    design = design_bulb(HULL, 10, **SMALL)
    assert 4.5 < design.bulb.length <= 5 and np.isfinite(design.to_frame()).all(axis=None)


def test_a_stern_with_no_steady_flow_leaves_the_fore_bodies(sea):
    sea.fails = lambda lengths, forebody: np.full(lengths.shape, not forebody)
    with pytest.warns(sl.RangeWarning, match="so fore bodies were compared"):
        bows = compare_bows(BOWS, OperatingProfile(speed=10, draught=8.5), nonlinear=True)
    assert bows.saving("bulb", "plain").resolved


def test_an_interrupted_design_resumes_and_then_leaves_nothing(sea, unfinished):
    profile = OperatingProfile(speed=[7, 8], draught=8.5)
    whole = design_bulb(HULL, 10, profile, **SMALL)
    needed, sea.calls, sea.stop_at = len(sea.calls), [], 7
    with pytest.raises(KeyboardInterrupt):
        design_bulb(HULL, 10, profile, **SMALL)
    flows = [file for file in unfinished.iterdir() if file.read_text("utf-8").endswith("[]]")]
    flows[0].write_text("[[1, 2", encoding="utf-8")
    sea.calls, sea.stop_at = [], None
    resumed = design_bulb(HULL, 10, profile, **SMALL)
    assert len(sea.calls) == needed - 6 and not list(unfinished.iterdir())
    assert resumed.bulbs == whole.bulbs and resumed.to_frame().equals(whole.to_frame())


@pytest.mark.slow
@pytest.mark.parametrize("nonlinear", [pytest.param(True, marks=pytest.mark.weekly), False])
def test_a_bulb_pays_on_the_wigley_hull_on_a_dask_cluster(nonlinear):
    distributed = pytest.importorskip("distributed", reason="needs the dask extra")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    # Wigley's own finding: a bulb pays at the hump near Froude number 0.3.
    speed, few = 0.3 * np.sqrt(981), {"candidates": 6, "shortlisted": 2, "nonlinear": nonlinear}
    profile = OperatingProfile(speed=1.03 * speed, draught=6.25)
    with (
        distributed.LocalCluster(n_workers=2, **local) as cluster,
        distributed.Client(cluster),
        parallel_config(backend="dask"),
    ):
        design = design_bulb(wigley_hull(), speed, profile, **few)
    assert design.saving.from_waves > -design.saving.from_friction > 0


@settings(max_examples=10)
@given(st.integers(0, 1000))
def test_the_fit_passes_through_its_runs_and_foretells_a_smooth_bowl(seed):
    points = np.random.default_rng(seed).uniform(0, 2, (200, 3))
    bowl, tried = np.square(points - 0.8).sum(axis=1), spread_out(points, 30)
    fit = Surrogate(points[tried], bowl[tried])
    assert len(set(tried)) == 30 and fit(points[tried])[0] == pytest.approx(bowl[tried], abs=0.1)
    assert np.corrcoef(fit(points)[0], bowl)[0, 1] > 0.97


def test_the_matched_propeller_is_like_the_kcss_own():
    # KP505: 7.9 m, five blades, an area ratio of 0.8 and a pitch ratio of 1.0.
    ship = parent_hull(
        length=230, beam=32.2, draught=10.8, block_coefficient=0.65, lcb_percent=-1.5
    )
    screw, point = matched_propeller(ship, 12.35), OperatingProfile(speed=12.35, draught=10.8)
    assert (screw.count, screw.blades) == (1, 5)
    shape = [screw.diameter, screw.area_ratio, screw.pitch_ratio]
    assert shape == pytest.approx([7.9, 0.8, 1.0], rel=0.25)
    light, heavy = (delivered_power(ship, point, force, screw) / force for force in (1.6e6, 2e6))
    assert 0.6 < 12.35 / heavy < 12.35 / light < 0.8
    assert delivered_power(ship, point, 2e6, 0.65) == pytest.approx(2e6 * 12.35 / 0.65)


def test_a_ship_that_cannot_take_the_screw_gets_a_fixed_efficiency():
    with pytest.warns(sl.RangeWarning, match="efficiency of 0.7 is assumed.*draught aft"):
        assert usable_drive(HULL, 8, OperatingProfile(speed=8, draught=2.8)) == 0.7
