"""Waves, wind and slamming, against another program's values and a tank."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import shiplib as sl
from shiplib.empirical import (
    Windage,
    added_resistance,
    mean_added_resistance,
    sea_spectrum,
    slamming_probability,
    wind_resistance,
)
from shiplib.geometry import entrance_and_run, wigley_hull


def ship_of(length, beam, draught, block, **more):
    sizes = {"length": length, "beam": beam, "draught": draught, **more}
    volume = block * length * beam * draught
    return sl.Ship(**sizes, volume=volume, midship_coefficient=0.99, waterplane_coefficient=0.9)


BULKER, SPEED = ship_of(194, 32.266, 12.64, 0.79), 0.182 * (9.81 * 194) ** 0.5
ENDS = {"entrance": 38.51, "run": 32.31}
KCS = ship_of(230, 32.2, 10.8, 0.6505)
UPPER_WORKS = Windage(
    length=200,
    beam=32,
    frontal_area=600,
    lateral_area=1200,
    deck_area=800,
    centre=10,
    centre_height=15,
    bridge_height=25,
)


def coefficient(ship, speed, share, **options):
    force = added_resistance(ship, speed, wavelength=np.multiply(share, ship.length), **options)
    return force / (1025 * 9.81 * ship.beam**2 / ship.length)


def test_snnm_gives_ntnu_s_reference_values():
    found = coefficient(
        BULKER, SPEED, [0.5, 1, 1.2, 1.5], heading_deg=[[0], [30], [-60], [90]], **ENDS
    )
    expected = [
        [2.4615, 6.4026, 9.3062, 6.2222],
        [3.0536, 8.1957, 7.8540, 3.9076],
        [4.8092, 5.0941, 2.8432, 1.3046],
        [4.8176, 1.4490, 0.9469, 0.5456],
    ]
    assert found == pytest.approx(np.array(expected), abs=2e-4)


def test_snnm_finds_the_tank_s_peak_within_a_quarter():
    """Kashiwagi (2022), the mean of two amplitudes."""
    model, shares = ship_of(2, 0.3, 0.125, 0.5607), [0.5, 0.8, 1, 1.15, 1.3, 1.6]
    found = coefficient(model, 0.2 * 19.62**0.5, shares, entrance=0.888, run=0.888)
    tank = np.array([1.21, 2.47, 8.22, 12.35, 6.56, 1.38])
    assert found.argmax() == tank.argmax() and np.abs(found - tank).max() < 0.25 * tank.max()


def test_an_irregular_sea_is_the_sum_of_its_waves():
    """A thousand waves of equal energy."""
    omega = (-691 / np.log((np.arange(1000) + 0.5) / 1000)) ** 0.25 / 8
    each = added_resistance(KCS, 12.35, wavelength=2 * np.pi * 9.81 / omega**2, **ENDS)
    found = mean_added_resistance(KCS, 12.35, wave_height=[[3], [6]], wave_period=[8, 8], **ENDS)
    assert found == pytest.approx(np.outer([9, 36], [1, 1]) / 8 * each.mean(), rel=0.005)


def test_the_spectrum_has_its_height_and_its_period():
    omega = np.linspace(0.1, 30, 30_000)
    spectrum = sea_spectrum(omega, wave_height=3, wave_period=8)
    m0, m1 = (np.trapezoid(spectrum * omega**n, omega) for n in (0, 1))
    assert (4 * m0**0.5, 2 * np.pi * m0 / m1) == pytest.approx((3, 8), rel=0.003)


@given(st.floats(0.1, 0.29), st.floats(0.1, 6), st.floats(0, 60), st.floats(0, 3))
def test_bow_seas_always_cost_and_no_bulb_changes_that(froude, share, heading, trim):
    ship = BULKER.replace(trim=trim)
    plain, bulbous = (
        coefficient(one, froude * 43.6, share, heading_deg=heading, **ENDS)
        for one in (ship, ship.replace(bulb_area=40, bulb_centre=6))
    )
    assert 0 <= plain == bulbous < 40


def test_trim_and_low_speed_by_hand():
    """In waves 2.5 lengths long nothing is reflected."""
    ship = ship_of(200, 27.5, 9, 0.65, trim=2)
    # With B = 2.75 T and C_B = 0.65, this radius of gyration would tune the ship to those waves.
    radius = (2.5**0.5 / 2.142 / (0.1157 - 0.01377 + 0.618)) ** 3
    tuning = (0.5 / radius) ** (1 / 3)
    d = 566 * (200 * 0.65 / 27.5) ** -2.66
    shape = tuning**11 * np.exp(11 / d * (1 - tuning**d))
    size = (0.87 / 0.65) ** 1.1 / np.log(2.75) * 0.02396 * (1 + 0.287)
    found = coefficient(ship, 0.1 * 1962**0.5, 2.5, entrance=60, run=50, gyradius=0.5)
    assert found == pytest.approx(3859.2 * 0.65**1.34 * 0.25 * size * shape, rel=1e-4)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"heading_deg": 120}, "beam sea"),
        ({"wavelength": 0}, "wavelength is 0 m"),
        ({"entrance": 190}, "cannot exceed the length"),
        ({"gyradius": 48}, "share of the length"),
    ],
)
def test_what_snnm_cannot_take_is_refused(options, words):
    with pytest.raises(ValueError, match=words):
        added_resistance(BULKER, SPEED, **{"wavelength": 200} | ENDS | options)


def test_snnm_warns_outside_its_ships_and_seas():
    with pytest.warns(sl.RangeWarning, match="Fn is 0.367"):
        added_resistance(BULKER, [8, 16], wavelength=200, **ENDS)
    with pytest.warns(sl.RangeWarning, match="L/B is 4"):
        added_resistance(ship_of(120, 30, 8, 0.7), 7, wavelength=200, **ENDS)
    with pytest.warns(sl.RangeWarning, match="would break"):
        mean_added_resistance(BULKER, SPEED, wave_height=8, wave_period=3, **ENDS)


def test_a_parabolic_waterline_is_within_a_hundredth_of_its_beam_over_a_tenth_of_its_length():
    assert entrance_and_run(wigley_hull(length=100)) == pytest.approx((45, 45), abs=0.3)


def test_fujiwara_s_wind_and_ochi_s_slamming_give_the_reference_values():
    drag = wind_resistance(UPPER_WORKS, 0, relative_wind=1, angle_deg=[0, 20, 340, 180])
    assert drag / (0.6125 * 600) == pytest.approx([0.7688, 0.9434, 0.9434, -0.2791], abs=1e-4)
    blown = wind_resistance(UPPER_WORKS, 14 * sl.KNOT, relative_wind=30 * sl.KNOT, angle_deg=20)
    assert blown == pytest.approx(67.9e3, rel=0.001)
    assert wind_resistance(UPPER_WORKS, 7, relative_wind=7) == pytest.approx(0, abs=1e-9)
    with pytest.warns(sl.RangeWarning, match="outside its data"):
        wind_resistance(UPPER_WORKS, 0, relative_wind=10, angle_deg=120)
    chance = slamming_probability(length=230, draught=6, motion=2, velocity=1.5)
    assert chance == pytest.approx(1.45e-4, rel=0.005)


@pytest.mark.filterwarnings("ignore::shiplib.RangeWarning")
def test_wind_from_the_quarter_and_from_abeam_by_hand():
    # Behind the beam, this ship's C1, C2 and C3 are 0.27906, -2.79663 and 1.05867.
    drag = wind_resistance(UPPER_WORKS, 0, relative_wind=1, angle_deg=[135, 80, 100, 90]) / 367.5
    root = 0.5**0.5
    assert drag[0] == pytest.approx(-0.27906 * root + 2.79663 * 0.375 * root - 1.05867 / 4, 1e-3)
    assert drag[3] == pytest.approx(drag[1:3].mean())
