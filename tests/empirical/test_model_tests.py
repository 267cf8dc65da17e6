import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import linregress, t

import shiplib as sl
from shiplib.empirical import ModelTest, Propeller, ittc57, ittc78, ittc78_power, prohaska
from shiplib.studies.validation.printed import KCS_LARGE

# The Duisburg test case at Froude number 0.218. The water is that of its printed coefficients.
SCALE, SEA = 59.407, sl.Water(1026, 1.1892e-6)
DTC = ModelTest(
    speed=1.668,
    resistance=31.83,
    length=355.02 / SCALE,
    wetted_area=22_033 / SCALE**2,
    water=sl.Water(998.8, 1.09e-6),
)
SHIP = ittc78(DTC, scale=SCALE, form_factor=1.094, frontal_area=2000, water=SEA)
SCREW = Propeller(diameter=8.911, blades=5, area_ratio=0.8, pitch_ratio=0.96)
STRAIGHT = [(J, 0.5 - 0.48 * J, 0.07 - 0.058 * J) for J in (0, 0.5, 1)]


def synthetic(form_factor, noise):
    speed = np.linspace(0.105, 0.195, noise.size) * (9.81 * 6) ** 0.5
    total = form_factor * ittc57(speed * 6 / 1.1386e-6) + 0.15 * (speed**2 / 9.81 / 6) ** 2
    force = (1 + noise) * total * 999.1026 / 2 * speed**2 * 7
    return ModelTest(speed=speed, resistance=force, length=6, wetted_area=7)


def test_the_worked_example():
    assert DTC.total_coefficient == pytest.approx(3.6695e-3, rel=1e-4)
    expected = {
        "speed": 12.856,
        "wave_coefficient": 0.3359e-3,
        "friction_coefficient": 1.3039e-3,
        "roughness_allowance": 0.1741e-3,
        "correlation_allowance": -0.0705e-3,
        "air_coefficient": 0.0867e-3,
        "total_coefficient": 1.9528e-3,
        "total": 3648e3,
        "effective_power": 46.9e6,
    }
    assert {name: getattr(SHIP, name) for name in expected} == pytest.approx(expected, rel=1e-3)
    power = ittc78_power(SHIP, SCREW, STRAIGHT, model_wake=0.3, thrust_deduction=0.1)
    assert power.wake == pytest.approx(0.2168, rel=1e-3)


@pytest.mark.parametrize("count", [1, 2])
def test_the_power_on_a_straight_open_water_curve_is_a_quadratics_root(count):
    screw = Propeller(diameter=8.911, blades=5, area_ratio=0.8, pitch_ratio=0.96, count=count)
    factors = {"model_wake": 0.3, "thrust_deduction": 0.1, "rotative_efficiency": 1.02}
    power = ittc78_power(SHIP, screw, STRAIGHT, blade_reynolds=2e6, **factors)
    # At 2e6 the blades' correction is Holtrop's.
    less = screw.drag_correction * screw.chord * 5 / 8.911
    inflow = 12.856 * (1 - 0.2168)
    loading = 3648e3 / 0.9 / count / (1026 * (8.911 * inflow) ** 2)
    advance = np.roots([loading, 0.48, -0.5 - 0.3 * 0.96 * less]).max()
    torque = (0.07 - 0.058 * advance - 0.25 * less) * 1026 * (inflow / advance) ** 2 * 8.911**3
    expected = count * 2 * np.pi * inflow / (advance * 8.911) * torque / 1.02
    assert power.delivered_power == pytest.approx(expected, rel=1e-3)
    hull_efficiency = 0.9 / (1 - 0.2168)
    assert power.efficiency == pytest.approx(
        power.open_water_efficiency * hull_efficiency * 1.02, 1e-3
    )


@given(st.floats(1.05, 1.4), st.integers(0, 1000))
def test_prohaskas_line_and_its_interval_are_those_of_least_squares(form_factor, seed):
    test = synthetic(form_factor, np.random.default_rng(seed).normal(0, 0.005, 12))
    fit = prohaska(test)
    line = linregress(fit.x, fit.y)
    assert (fit.form_factor, fit.slope) == pytest.approx((line.intercept, line.slope))
    assert fit.error == fit.line(0)[1] == pytest.approx(t.ppf(0.975, 10) * line.intercept_stderr)


def test_the_interval_covers_the_planted_form_factor_19_times_in_20():
    noises = np.random.default_rng(1).normal(0, 0.005, (400, 10))
    fits = [prohaska(synthetic(1.2, noise)) for noise in noises]
    assert 0.92 < np.mean([abs(fit.form_factor - 1.2) < fit.error for fit in fits]) < 0.98


def test_the_kcs_on_prohaskas_plot():
    fit = prohaska(KCS_LARGE)
    assert fit.x[fit.used] == pytest.approx([0.0404, 0.1685, 0.4770], rel=0.02)
    assert fit.y[fit.used] == pytest.approx([1.1269, 1.1491, 1.1463], rel=1e-3)
    assert fit.form_factor == pytest.approx(1.133, abs=5e-4)


def test_bad_input_names_its_cure():
    runs = {"speed": 1.668, "resistance": 31.83, "length": 6, "wetted_area": 6.2}
    for change, cause in (
        ({"length": 355}, "give the model's"),
        ({"speed": 12.9}, "not the ship's"),
        ({"resistance": 0.03183}, "check its unit"),
        ({"resistance": [30, 31]}, "one value for each run"),
    ):
        with pytest.raises(ValueError, match=cause):
            ModelTest(**runs | change)
    with pytest.raises(ValueError, match="needs 3"):
        prohaska(DTC)
    with pytest.raises(ValueError, match=r"1 \+ k, not k"):
        ittc78(DTC, scale=SCALE, form_factor=0.094)
    with pytest.raises(ValueError, match="give 25 for a model"):
        ittc78(DTC, scale=1 / SCALE, form_factor=1.1)
    with pytest.warns(sl.RangeWarning, match="negative waves"):
        ittc78(DTC, scale=SCALE, form_factor=1.3)
    factors = {"model_wake": 0.3, "thrust_deduction": 0.1}
    with pytest.raises(ValueError, match="not 10 KQ"):
        ittc78_power(SHIP, SCREW, np.multiply(STRAIGHT, [1, 1, 10]), **factors)
    with pytest.raises(ValueError, match="the diameter is the ship's"):
        ittc78_power(SHIP, Propeller(diameter=0.15), np.add(STRAIGHT, [0.2, 0, 0]), **factors)


def test_a_ship_never_has_more_wake_than_its_model():
    with pytest.warns(sl.RangeWarning, match="the model's is kept"):
        assert (
            ittc78_power(SHIP, SCREW, STRAIGHT, model_wake=0.15, thrust_deduction=0.18).wake == 0.15
        )
