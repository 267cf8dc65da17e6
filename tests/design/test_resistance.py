"""`hull_resistance`, solved afresh beside the tanks, and the model of its error."""

from dataclasses import astuple

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import shiplib as sl
from shiplib.design.errors import ERRORS, TOTAL_MISS, ErrorModel
from shiplib.design.resistance import estimated_form_factor
from shiplib.display import recorded
from shiplib.geometry import parent_hull, wigley_hull
from shiplib.studies.validation import analysis
from shiplib.studies.validation.lines import model_of
from shiplib.studies.validation.printed import (
    DELFT,
    DELFT_WATER,
    KCS_LARGE,
    KCS_TRIM,
    KCS_TRIM_WATER,
)
from shiplib.waves.panels import ConvergenceError, run

pytestmark = pytest.mark.filterwarnings("ignore:.*(per wavelength|breaking waves|too coarse|bulb)")
WIGLEY, ROOT_GL = wigley_hull(length=100), np.sqrt(sl.G * 100)


def coarse(hull, speed, **options):
    return sl.hull_resistance(hull, speed, refinement=0.5, **options)


@pytest.mark.slow
def test_the_delft_hulls_and_their_differences_follow_the_tank():
    """A beamy hull, a full one and a fine one, at Froude number 0.35."""
    speeds, tank = np.transpose([list(DELFT[number].items())[2] for number in (3, 10, 15)])
    found = [
        sl.hull_resistance(sl.towed_hull(f"Delft {n}"), v, water=DELFT_WATER, model=True).total
        for n, v in zip((3, 10, 15), speeds, strict=True)
    ]
    assert found == pytest.approx(tank, rel=0.06)
    assert np.diff(found) == pytest.approx(np.diff(tank), abs=0.06 * tank.mean())


@pytest.mark.slow
def test_the_free_kcs_is_within_four_per_cent():
    model = model_of(sl.towed_hull("KCS"), 31.6)
    found = sl.hull_resistance(model, KCS_LARGE.speed[3:], water=KCS_LARGE.water, model=True)
    assert found.total == pytest.approx(KCS_LARGE.resistance[3:], rel=0.04)


def changes_with_trim(model):
    angles, speed = (-1.0, 0.0, 1.0), 0.26 * np.sqrt(sl.G * model.length)
    hulls = [model.at(trim=-model.length * np.tan(np.radians(angle))) for angle in angles]
    found = [sl.hull_resistance(h, speed, water=KCS_TRIM_WATER, model=True).total for h in hulls]
    tank = [KCS_TRIM[angle] for angle in angles]
    return np.divide(found, found[1]), np.divide(tank, tank[1])


@pytest.mark.slow
def test_the_kcs_changes_with_trim_as_in_the_tank():
    found, tank = changes_with_trim(model_of(sl.towed_hull("KCS"), 75))
    assert found == pytest.approx(tank, abs=0.02)


@pytest.mark.slow
def test_so_does_its_cad_file(shared):
    axes = {"scale": 31.6, "bow": "-x", "origin": (3.607, 0, -0.3418)}
    kcs = sl.read_hull(shared / "data" / "cad" / "kcs.iges", draught=10.8, length=230, **axes)
    found, tank = changes_with_trim(model_of(kcs, 75))
    assert found == pytest.approx(tank, abs=0.02)


def test_a_model_has_the_plates_friction_and_a_ship_the_allowances_too():
    speed = 0.3 * ROOT_GL
    model, ship = (coarse(WIGLEY, speed, model=flag, form_factor=1.1) for flag in (True, False))
    water = sl.Water()
    reynolds, pressure = speed * 100 / water.viscosity, water.density / 2 * speed**2
    plate = pressure * model.wetted_area * 0.075 / (np.log10(reynolds) - 2) ** 2
    assert (model.friction, model.form, model.allowance) == pytest.approx((plate, 0.1 * plate, 0))
    assert model.wetted_area == pytest.approx(WIGLEY.wetted_area, rel=0.05)
    rough = 0.044 * ((150e-6 / 100) ** (1 / 3) - 10 * reynolds ** (-1 / 3)) + 0.000125
    skin = pressure * ship.wetted_area * (rough + (5.68 - 0.6 * np.log10(reynolds)) / 1000)
    air = 0.8 * 1.225 / 2 * speed**2 * 0.7 * WIGLEY.beam**2
    assert ship.total - model.total == pytest.approx(skin + air) == ship.allowance
    assert ship.total == pytest.approx(ship.friction + ship.form + ship.wave)
    assert 0 < model.uncertainty < ship.uncertainty < 0.1 * ship.total


@pytest.mark.slow
def test_waves_too_short_to_mesh_are_scaled_and_say_so():
    found = coarse(WIGLEY, np.array([[0.075], [0.14999], [0.15]]) * ROOT_GL)
    assert found.total.shape == (3, 1)
    assert found.wave[0] == pytest.approx(found.wave[2] / 2**6)
    assert found.total[1] == pytest.approx(found.total[2], rel=1e-3)
    assert ["too short" in source for source in found.wave_source.ravel()] == [True, True, False]


def test_a_speed_that_fails_does_not_lose_the_others(monkeypatch):
    solve = run.solve_on_meshes

    def failing(runners, speed, *rest):
        return (
            [[ConvergenceError("no steady flow")]] if speed > 12 else solve(runners, speed, *rest)
        )

    monkeypatch.setattr(run, "solve_on_meshes", failing)
    with pytest.warns(sl.RangeWarning, match="no steady flow.*NaN"):
        found = coarse(WIGLEY, [13, 10])
    assert np.isnan(found.total[0]) and found.total[1] == coarse(WIGLEY, 10).total
    assert list(found.wave_source) == ["no steady flow", "panels"]
    with pytest.warns(sl.RangeWarning, match="NaN"):
        flows = sl.panel_flow(WIGLEY, [13, 10])
    with pytest.raises(ConvergenceError):
        flows[0].wave_profile()
    with pytest.raises(ConvergenceError):
        coarse(WIGLEY, 13)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"hull": WIGLEY.particulars()}, "must be a Hull"),
        ({"speed": -1}, "speed is -1 m/s"),
        ({"speed": []}, "speed is empty"),
        ({"form_factor": 0.1}, r"give 1 \+ k"),
        ({"model": "yes"}, "True or False"),
        ({"water": 1025}, "must be a Water"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        sl.hull_resistance(**{"hull": WIGLEY, "speed": 10} | arguments)


def test_a_model_taken_for_a_ship_warns():
    with pytest.warns(sl.RangeWarning, match="model=True"):
        coarse(wigley_hull(length=4, beam=0.4, draught=0.25), 2.0)


@pytest.fixture(scope="module")
def runs():
    with recorded("towed-pairs"):
        return analysis.towed_runs()


def test_the_recorded_runs_meet_their_targets(runs):
    delft, kcs = analysis.scores(runs).itertuples()
    assert 0.8 < delft.ratio < 1.25 and delft.signs >= 0.9
    assert delft.change <= 0.06 and delft.total <= 0.05
    assert 0.8 < kcs.ratio < 1.25 and kcs.change <= 0.02


@pytest.mark.parametrize("method", ERRORS)
def test_the_error_bars_are_those_that_the_pairs_give(runs, method):
    fitted = analysis.fitted_errors(analysis.pairs(runs, linear=method == "linear"))
    assert astuple(ERRORS[method]) == pytest.approx(astuple(fitted), rel=0.05, abs=5e-4)


def test_the_error_of_a_total_is_that_of_the_runs(runs):
    assert np.sqrt(np.mean((runs.total / runs.tank - 1) ** 2)) == pytest.approx(
        TOTAL_MISS, rel=0.05
    )


def test_the_fit_finds_a_planted_error_model():
    random, planted = np.random.default_rng(1), ErrorModel(0.8, 0.5, 0.01, 0.03, 0.2, 0.4, 0.1)
    changes = pd.DataFrame(random.normal(0, 0.1, (6000, 3)), columns=["bow", "stern", "viscous"])
    changes = changes.mul(random.uniform(0, 1, 6000), axis=0)
    changes[["first", "second"]] = random.integers(0, 3, (6000, 2))
    truth = analysis.judged(planted, changes)
    found = analysis.fitted_errors(
        changes.assign(measured=random.normal(truth.expected, truth.doubt))
    )
    assert astuple(found) == pytest.approx(astuple(planted), rel=0.2)


@given(*[st.floats(-0.5, 0.5)] * 3)
def test_a_bar_is_the_same_both_ways_and_covers_zero_for_a_small_change(bow, stern, viscous):
    errors = ERRORS["non-linear"]
    assert errors.doubt(bow, stern, viscous) == errors.doubt(-bow, -stern, -viscous)
    small = np.array([bow, stern, viscous]) / 200
    assert abs(errors.change(*small)) < errors.doubt(*small)


def test_a_tankers_form_factor_by_hand():
    # φ = 0.81 / 320 × √(2 × 20.8 × 58) = 0.1243, and 0.6 φ + 145 φ^3.5 = 0.0746 + 0.0983.
    tanker = parent_hull(
        length=320, beam=58, draught=20.8, block_coefficient=0.81, midship_coefficient=0.998
    )
    assert estimated_form_factor(tanker) == pytest.approx(1.173, abs=0.002)
