"""Expected values are the worked examples of the methods' public transcriptions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import shiplib as sl

FORM = {"midship_coefficient": 0.98, "waterplane_coefficient": 0.8}
CARGO = sl.Ship(length=147.7, beam=24, draught=8.2, volume=18_872, **FORM)
LENGTHS = {"perpendiculars": 145, "wetted_length": 151, "propeller_diameter": 4.9}
EXAMPLE = LENGTHS | {"water": sl.Water(1026, 1.189e-6)}
KCS = sl.Ship(length=230, beam=32.2, draught=10.8, volume=52_030, **FORM).replace(
    midship_coefficient=0.985
)


def on_bt(result, force):
    return force / (513 * result.speed**2 * 24 * 8.2 / 10)


def best_residual(result):
    return result.best - result.total + result.residual


@pytest.mark.filterwarnings("error")
def test_hollenbachs_example():
    r = sl.hollenbach(CARGO, 0.5144 * np.array([15, 17, 19]), **EXAMPLE)
    assert r.froude == pytest.approx([0.20182, 0.22873, 0.25564], rel=1e-4)
    assert r.wetted_area == pytest.approx(4448.45, rel=1e-5)
    assert r.residual == pytest.approx([116.37e3, 189.06e3, 307.63e3], rel=1e-4)
    assert best_residual(r) == pytest.approx([63.67e3, 122.57e3, 226.76e3], rel=1e-4)
    assert r.friction == pytest.approx([208.83e3, 264.10e3, 325.42e3], rel=1e-4)
    assert r.allowances == pytest.approx(0.06e-3 * 513 * r.speed**2 * 4448.45, rel=1e-4)
    assert r.worst == pytest.approx(1.204 * (r.residual + r.friction + r.allowances))


def test_hollenbach_without_the_bulb_and_as_a_twin_screw():
    bare = sl.hollenbach(CARGO, 17 * 0.5144, **EXAMPLE | {"wetted_length": 147.7})
    assert on_bt(bare, bare.residual) == pytest.approx(0.28436, rel=1e-4)
    twin = sl.hollenbach(CARGO, 17 * 0.5144, screws=2, bossings=2, thrusters=2, **EXAMPLE)
    assert on_bt(twin, twin.residual) == pytest.approx(0.30035, rel=1e-4)
    assert on_bt(twin, best_residual(twin)) == pytest.approx(0.20119, rel=1e-4)


def test_hollenbach_in_ballast_past_the_critical_speed():
    ship = sl.Ship(length=150, beam=25, draught=6.5, trim=1.5, volume=17_062.5, **FORM)
    r = sl.hollenbach(ship, 0.25 * (9.81 * 150) ** 0.5, ballast=True, propeller_diameter=5)
    # By hand, at C_B 0.7, where the critical Froude number is 0.23199.
    standard = 0.262634 - 1.470932 * 0.25 + 6.642191 * 0.0625
    past = (0.25 / 0.23199) ** (7 * (0.25 / 0.23199 - 1))
    shape = (25 / 6.5) ** 0.7139 * 6**-0.2558 * 1.01**11.222 * (5 / 7.25) ** 0.4524
    expected = standard * past * shape * 1.9994 * 150**-0.1446 * 512.5 * r.speed**2 * 16.25
    assert r.residual == pytest.approx(expected, rel=1e-4) and r.best is None


def test_hollenbach_says_what_it_holds_at_a_limit_and_what_it_cannot_see():
    with pytest.warns(sl.RangeWarning, match="L/B is 7.143.*held at the limit.*bulb is not seen"):
        sl.hollenbach(KCS.replace(bulb_area=29, bulb_centre=5), 12)


@pytest.mark.filterwarnings("error")
def test_harvalds_example():
    speed = np.array([0.152, 0.195, 0.227, 0.26, 0.282]) * (9.81 * 230) ** 0.5
    bare, bulbous = (sl.harvald(KCS, speed, bulb=bulb) for bulb in (False, True))
    parts = [(0.4354, 0.0331, 0.0104), (0.4749, 0.0771, 0.0261), (0.5339, 0.172, 0.0458)]
    expected = np.sum([*parts, (0.667, 0.4885, 0.0756), (0.8413, 1.0853, 0.1022)], axis=1) + 0.077
    assert 1000 * bare.residual_coefficient == pytest.approx(expected, rel=1e-3)
    assert bulbous.residual / bare.residual == pytest.approx([0.5, 0.5875, 0.6675, 0.75, 0.805])
    unit = 512.5 * speed**2 * 0.995 * (52_030 / 10.8 + 1.9 * 230 * 10.8)
    assert 1000 * bare.allowances / unit == pytest.approx(0.134 + 0.09, abs=5e-4)


def test_a_tankers_bulb_and_air_by_harvald():
    tanker = sl.Ship(length=240, beam=42, draught=14, volume=110_000, **FORM)
    speed = np.array([0.125, 0.2]) * (9.81 * 240) ** 0.5
    bare, bulbous = (sl.harvald(tanker, speed, kind="tanker", bulb=bulb) for bulb in (False, True))
    change = bulbous.residual_coefficient - bare.residual_coefficient
    assert change == pytest.approx([-0.3e-3, -0.4e-3])
    small = sl.harvald(tanker, speed, kind="tanker", capacity=50_000)
    assert small.total - bare.total == pytest.approx(0.02e-3 * 512.5 * speed**2 * bare.wetted_area)


@pytest.mark.parametrize("method", [sl.hollenbach, sl.harvald])
def test_the_manners_of_holtrop(method):
    assert isinstance(method(CARGO, 9).total, float) and method(CARGO, 0).total == 0
    grid = method(CARGO.replace(beam=[[24], [25]]), [8, 9, 10])
    assert grid.total.shape == (2, 3) and len(grid.to_frame()) == 6
    assert grid.total[0, 1] == pytest.approx(method(CARGO, 9).total)
    with pytest.warns(sl.RangeWarning, match="if you meant 17 knots"):
        method(CARGO, 17)
    for speed, cause in ((-1, "speed is -1 m/s"), (np.nan, "finite"), (60, "Froude number 1")):
        with pytest.raises(ValueError, match=cause):
            method(CARGO, speed)
    with pytest.raises(ValueError, match="give one speed"):
        method(CARGO.replace(beam=[24, 25]), [8, 9, 10])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"wetted_length": 6}, "give the whole length"),
        ({"propeller_diameter": 4900}, "over two draughts"),
        ({"screws": 2, "ballast": True}, "no fit for twin screws in ballast"),
        ({"screws": 3}, "one of 1, 2"),
    ],
)
def test_hollenbach_refuses(options, cause):
    with pytest.raises(ValueError, match=cause):
        sl.hollenbach(CARGO, 9, **options)


@pytest.mark.filterwarnings("ignore::shiplib.RangeWarning")
@given(st.floats(80, 200), st.floats(5, 7), st.floats(2.2, 3.8), st.floats(0.6, 0.75))
def test_three_methods_agree_roughly_and_rise_with_speed(length, slender, flat, block):
    beam, draught = length / slender, length / slender / flat
    volume = block * length * beam * draught
    ship = sl.Ship(length=length, beam=beam, draught=draught, volume=volume, **FORM)
    speed = np.linspace(0.17, 0.22, 6) * (9.81 * length) ** 0.5
    first, second = sl.hollenbach(ship, speed), sl.harvald(ship, speed)
    assert (first.best < first.worst).all()
    for result in (first, second):
        assert (np.diff(result.total) > 0).all()
        assert result.total == pytest.approx(sl.holtrop(ship, speed).total, rel=0.4)


def test_a_band_that_is_upside_down_and_a_bulb_that_is_not_asked_for_warn():
    ferry = sl.Ship(length=140, beam=24, draught=6, volume=14_112, **FORM)
    with pytest.warns(sl.RangeWarning, match="best lines lies above its mean"):
        sl.hollenbach(ferry, 10, screws=2)
    with pytest.warns(sl.RangeWarning, match="bulb=True was not passed"):
        sl.harvald(KCS.replace(bulb_area=29, bulb_centre=5), 12)


@pytest.mark.filterwarnings("ignore::shiplib.RangeWarning")
def test_hollenbachs_wetted_area_in_ballast_by_hand():
    light = CARGO.replace(draught=5, trim=2, volume=10_500)
    k = -0.8037 + 0.2726 * 151 / 147.7 + 0.7133 * 147.7 / 145 + 0.6699 * 10_500 / (145 * 24 * 5)
    k += (
        0.0243 * 145 / 24 + 0.0265 * 24 / 5 - 0.0061 * 145 / 5 + 0.2349 * 2 / 145 + 0.0131 * 4.9 / 5
    )
    found = sl.hollenbach(light, 7, ballast=True, **LENGTHS)
    assert found.wetted_area == pytest.approx(k * 145 * (24 + 2 * 5))


@pytest.mark.filterwarnings("ignore::shiplib.RangeWarning")
def test_harvalds_steep_rise_and_a_small_container_ship_s_air_by_hand():
    M, CP, Fn = 230 / 52_030 ** (1 / 3), 52_030 / (230 * 32.2 * 10.8 * 0.985), 0.45
    E = 1.35 - 0.23 * M + 0.012 * M**2 + 1.5 * Fn**1.8 + 0.0011 * M**9.1 * Fn ** (2 * M - 3.7)
    E = E * (0.98 + 2.5 / (M - 2) ** 4) + ((M - 5) * (Fn - 0.1)) ** 4
    G = (7 - 0.09 * M**2) * (5 * CP - 2.5) ** 2 / (600 * (Fn - 0.315) ** 2 + 1) ** 1.5
    H = np.exp(80 * (Fn - 0.04 - 0.59 * CP - 0.015 * (M - 5)))
    K = 180 * Fn**3.7 * np.exp(20 * CP - 16)
    found = 1000 * sl.harvald(KCS, Fn * (9.81 * 230) ** 0.5).residual_coefficient
    assert found == pytest.approx(E + G + H + K + 0.16 * (32.2 / 10.8 - 2.5))
    usual, small = (sl.harvald(KCS, 10, capacity=teu) for teu in (None, 1000))
    air = (0.28 * 1000**-0.126 - 0.09) / 1000
    assert small.total - usual.total == pytest.approx(air * 512.5 * 100 * usual.wetted_area)


@pytest.mark.filterwarnings("ignore::shiplib.RangeWarning")
@pytest.mark.parametrize(("wetted", "length"), [(154, 151), (160, 1.0667 * 145)])
def test_hollenbachs_froude_length_by_hand(wetted, length):
    found = sl.hollenbach(CARGO, 9, **LENGTHS | {"wetted_length": wetted})
    assert found.froude == pytest.approx(9 / (9.81 * length) ** 0.5)
