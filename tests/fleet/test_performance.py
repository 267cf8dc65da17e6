from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import shiplib as sl
from shiplib.empirical import powering
from shiplib.fleet import LogWarning, Vessel, advise, assess_bulb, sensitivity, synthetic_fleet
from shiplib.fleet.resampling import fit_by_voyage
from shiplib.fleet.true_ship import LNG_CARRIER
from shiplib.geometry import parent_hull
from shiplib.studies.holtrop.printed import PROPELLER_1982, SHIP_1982, SPEED_1982
from shiplib.studies.lng_fleet import analysis, ledger

pytestmark = [
    pytest.mark.filterwarnings("ignore::shiplib.RangeWarning"),
    pytest.mark.filterwarnings("ignore:(rules skipped|a loading condition)"),
]


def assessed(vessel, speed, fore, aft, delivered):
    """One point a day, each from a single row."""
    speed, fore, aft, delivered = np.broadcast_arrays(np.ravel(speed), fore, aft, delivered)
    log = pd.DataFrame(
        {
            "time": pd.date_range("2019-01-01", periods=len(speed), freq="15D"),
            "speed_through_water": speed,
            "shaft_power": delivered / 0.99,
            "draught_fore": fore,
            "draught_aft": aft,
        }
    )
    return assess_bulb(sl.filter_log(log, chauvenet=False), vessel)


def bulbless_power(speed, fore, aft):
    return powering(LNG_CARRIER.bulbless(fore, aft), speed, LNG_CARRIER.propeller).delivered_power


def test_holtrops_example_shows_the_saving_that_his_bulb_factor_gives():
    vessel = Vessel(ship=SHIP_1982, propeller=PROPELLER_1982, bulb_height=5)
    point = assessed(vessel, SPEED_1982, 10, 10, 0.99 * 32_621e3).points.iloc[0]
    # From the published parts in kN. No bulb: waves over c2, and 2.38 A_BT / C_B less area.
    area = 1 - 2.38 * 20 / 0.5717 / 7381.45
    friction = (869.63 + 221.98) * area + 8.83
    total = friction + 0.156 * 869.63 * area + 557.11 / 0.7595
    assert point.frictional_power / point.bulbless_power == pytest.approx(
        friction / total, rel=2e-3
    )
    # The more heavily loaded propeller loses a little efficiency too.
    assert -0.02 < point.effectiveness - (1793.26 / total - 1) < 0
    assert point.depth_parameter == 0.5 and point.froude == pytest.approx(0.2868, abs=1e-4)


@given(st.floats(5, 10.5), st.floats(8.5, 11.5), st.floats(-0.2, 0.2))
def test_a_planted_effect_is_recovered_exactly_when_the_baseline_is_true(speed, draught, effect):
    bare = bulbless_power(speed, draught, draught + 0.2)
    point = assessed(LNG_CARRIER, speed, draught, draught + 0.2, bare * (1 + effect)).points.iloc[0]
    assert point.effectiveness == pytest.approx(effect, abs=1e-9)
    assert point.power_change == pytest.approx(effect * bare, abs=0.1)
    assert point.reduction * (bare - point.frictional_power) == pytest.approx(
        -effect * bare, abs=0.1
    )
    kracht = 1 - point.residual_coefficient / point.bulbless_residual_coefficient
    assert point.reduction == pytest.approx(kracht, abs=1e-9)
    assert point.condition == ("laden" if draught + 0.1 >= 10.17 else "ballast")


def test_a_hull_is_measured_at_each_draught_without_its_bulb():
    bare = parent_hull(length=200, beam=32, draught=11, block_coefficient=0.7)
    hull = bare.with_bulb(sl.Bulb(length=6, breadth=5, height=6, area=30))
    vessel = Vessel(hull=hull, ship=SHIP_1982, propeller=PROPELLER_1982)
    ships = vessel.bulbless([8.0, 8.9, 11.0], [9.0, 9.2, 11.0])
    exact = bare.hydrostatics([8.5, 9.05, 11], [1, 0.3, 0])
    assert ships.volume == pytest.approx(exact.volume, rel=1e-3)
    assert ships.wetted_area == pytest.approx(exact.wetted_area, rel=3e-3)
    assert vessel.bulb_height == pytest.approx(6, abs=0.15)
    assert (ships.bulb_area, ships.stern_shape) == (0, 10)
    assert np.isfinite(assessed(vessel, 10, 9, 9.2, 1.6e7).points.effectiveness).all()


def test_moors_wake_equals_holtrops_at_the_design_draught_and_warns():
    with pytest.warns(sl.RangeWarning, match="unconfirmed"):
        points = assessed(replace(LNG_CARRIER, wake="moor"), 9, 11.3, 11.3, 1.8e7).points
    assert points.bulbless_power[0] == pytest.approx(bulbless_power(9, 11.3, 11.3))


def test_bands_cover_the_truth_only_because_whole_voyages_are_drawn():
    random, voyage = np.random.default_rng(1), np.repeat(np.arange(12), 30)
    covered = by_row = 0
    for _ in range(300):
        values = random.normal(size=12)[voyage] + 0.3 * random.normal(size=voyage.size)
        fit = fit_by_voyage(np.ones((voyage.size, 1)), values, voyage)
        covered += abs(fit.coefficients[0]) < fit.half_width(fit.draws[:, 0])
        by_row += abs(values.mean()) < 1.96 * values.std() / voyage.size**0.5
    assert 0.92 < covered / 300 < 0.98 and by_row / 300 < 0.4


def test_few_voyages_give_no_band_and_say_so():
    with pytest.warns(LogWarning, match="fewer than 3 voyages"):
        performance = assessed(LNG_CARRIER, [9, 9.01], 11, 11, 1.8e7)
    assert performance.curve().low.isna().all() and not performance.synthetic
    with pytest.raises(ValueError, match="2 laden voyages pass the filter, of the 12 needed"):
        advise(performance)


@pytest.fixture(scope="module")
def exact():
    """Ballast voyages whose power is least at a forward draught of 9.4 m, at every speed."""
    random = np.random.default_rng(2)
    speed, fore = random.uniform(7, 9, 200), random.uniform(8.7, 9.9, 200)
    power = bulbless_power(speed, 9.4, 9.4) * (1 + 0.1 * (fore - 9.4) ** 2)
    return assessed(LNG_CARRIER, speed, fore, fore, power)


def test_errors_propagate_as_they_do_by_hand(exact):
    errors = sensitivity(exact, {"torque": 0.02})
    level, ratio = errors.ranking.set_index("error").level, 1 + exact.points.effectiveness.mean()
    assert level.torque == pytest.approx(0.02 * ratio)
    assert level.propulsive_efficiency == pytest.approx(0.03 * ratio)
    exponent = np.log(bulbless_power(8.1, 9.3, 9.3) / bulbless_power(7.9, 9.3, 9.3)) / np.log(
        8.1 / 7.9
    )
    assert level.speed_log == pytest.approx(-0.01 * exponent * ratio, rel=0.05)
    assert level.abs().is_monotonic_decreasing and level.form_factor < 0 and level.draught < 0
    assert errors.detection.systematic[0] == pytest.approx(np.sqrt((level**2).sum()))
    curve = errors.curve()
    assert (curve.total_low < curve.low).all() and (curve.high < curve.total_high).all()


def test_depth_trends_are_least_squares_lines(exact):
    line = exact.depth_trends(width=1).iloc[0]
    assert line.slope == pytest.approx(
        np.polyfit(exact.points.depth_parameter, exact.points.reduction, 1)[0]
    )


def test_advice_finds_the_least_power_and_prices_it(exact):
    advice = advise(exact, sfoc_g_per_kwh=200, carbon_factor=3)
    assert advice.table.best_draught.tolist() == pytest.approx([9.4] * len(advice.table), abs=0.05)
    points = exact.points
    excess = (0.1 * (points.draught_fore - 9.4) ** 2).mean()
    fuel = points.delivered_power.mean() / 0.99 / 1e3 * 8766 * 0.2
    assert advice.fuel == pytest.approx(fuel, rel=0.02)
    assert advice.fuel_saved == pytest.approx(excess * fuel, rel=0.1)
    assert advice.co2_saved == pytest.approx(3 * advice.fuel_saved)


def test_the_fleet_is_seeded_and_only_its_bulb_differs_from_the_null():
    one, again, null = (synthetic_fleet(ships=1, days=40, bulb_effect=e) for e in (1, 1, 0))
    assert one.log.equals(again.log) and not one.log.equals(
        synthetic_fleet(ships=1, days=40, seed=1).log
    )
    assert one.log.drop(columns=["shaft_power", "shaft_rpm"]).equals(
        null.log.drop(columns=["shaft_power", "shaft_rpm"])
    )
    found, bare = (
        assess_bulb(sl.filter_log(f.log, chauvenet=False), f.vessel) for f in (one, null)
    )
    both = found.points.merge(bare.points, on="time", suffixes=("", "_null"))
    miss = (
        both.delivered_power / both.delivered_power_null
        - 1
        - one.planted(both.froude, both.depth_parameter)
    )
    assert found.synthetic and len(both) > 50 and miss.abs().median() < 0.003


def test_the_default_fleet_is_the_studys_size_and_a_fair_test():
    fleet, found = analysis.planted_trial()
    assert len(fleet.log) == pytest.approx(1_572_667, rel=1e-3) and fleet.log.ship.nunique() == 7
    points = found.points
    true = fleet.true_power(points.speed, points.draught_fore, points.draught_aft)
    model_error = (
        true / (1 + fleet.as_planted(found).points.effectiveness) / points.bulbless_power - 1
    )
    assert model_error.std() > 0.02
    difference = analysis.fleet_difference()
    assert ((difference.difference - difference.planted).abs() < difference.error).mean() >= 0.85


def test_no_claim_of_the_study_is_reported_as_reproduced():
    rows = ledger.lng_fleet_ledger().to_frame()
    assert set(rows.verdict) == {"not reproducible"} and set(rows.stand_in) == {"held", "failed"}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: replace(LNG_CARRIER, ship=None), "ship=, or the offsets"),
        (lambda: replace(LNG_CARRIER, bulb_height=None), "give bulb_height"),
        (lambda: replace(LNG_CARRIER, bulb_height=0.55), "bulb_height is 0.55 m"),
        (lambda: assessed(LNG_CARRIER, 9, 30, 30, 1.8e7), "that it is this ship"),
        (lambda: assessed(LNG_CARRIER, 9, np.nan, 11, 1.8e7), "no draught_fore"),
        (lambda: assessed(LNG_CARRIER, 9, 11, 11, 1.8e7).with_errors(torque=2), "0.01 is 1 %"),
        (lambda: sensitivity(assessed(LNG_CARRIER, 9, 11, 11, 1.8e7), {"gps": 1}), "key of errors"),
        (lambda: synthetic_fleet(ships=2.5), "whole number"),
        (lambda: synthetic_fleet(ships=100, coverage=1), "30 million is the limit"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_an_empty_filter_or_a_wrong_unit_is_named():
    with pytest.warns(LogWarning), pytest.raises(ValueError, match="the rule 'trim' dropped"):
        assessed(LNG_CARRIER, 9, 9, 11, 1.8e7)
    with pytest.warns(LogWarning, match="which no bulb explains"):
        assessed(LNG_CARRIER, 9, 11, 11, 1.8e4)
