import pickle
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import shiplib as sl
from shiplib.studies.holtrop import printed as examples
from shiplib.studies.holtrop.printed import SHIP_1982, SHIP_1984, SPEED_1982

pytestmark = pytest.mark.filterwarnings("ignore::shiplib.RangeWarning")
EXAMPLE = sl.holtrop(SHIP_1982, SPEED_1982)
PARTS = ("total", "friction", "appendage", "wave", "bulb", "transom", "correlation")


def plain(length=100.0, beam=16.0, draught=5.0, prismatic=0.65, **more):
    volume = 0.98 * prismatic * length * beam * draught
    form = {"midship_coefficient": 0.98, "waterplane_coefficient": 0.8}
    return sl.Ship(length=length, beam=beam, draught=draught, volume=volume, **form, **more)


def at_froude(ship, froude, **options):
    return sl.holtrop(ship, np.multiply(froude, np.sqrt(9.81 * ship.length)), **options)


def test_1982_example():
    assert EXAMPLE.total == pytest.approx(1793.26e3, rel=1e-3)
    assert EXAMPLE.effective_power == pytest.approx(23_063e3, rel=1e-3)
    for name, printed in examples.FORCES_1982_KN.items():
        assert getattr(EXAMPLE, name) / 1e3 == pytest.approx(float(printed), rel=1e-3, abs=5e-4)
    for name, printed in examples.COEFFICIENTS_1982.items():
        assert EXAMPLE.coefficients[name] == pytest.approx(float(printed), rel=5e-4, abs=5e-7)


def test_1984_example():
    result = sl.holtrop(SHIP_1984, np.array([25, 27, 29, 31, 33, 35]) * sl.KNOT, edition=1984)
    assert result.total / 1e3 == pytest.approx([662, 715, 756, 807, 864, 925], rel=2e-3)
    for name, printed in examples.COEFFICIENTS_1984.items():
        assert result.coefficients[name] == pytest.approx(float(printed), rel=1e-4, abs=5e-6)


def test_1984_low_speed_branch_against_an_independent_computation():
    result = sl.holtrop(SHIP_1982, SPEED_1982, edition=1984)
    assert (result.form_factor, result.wave) == pytest.approx((1.1851, 553.79e3), rel=1e-4)


def test_trap_lcb_shows_in_the_length_of_run():
    wrong = sl.holtrop(SHIP_1982.replace(lcb_percent=-2.02), SPEED_1982)
    assert EXAMPLE.coefficients["LR"] == pytest.approx(81.385, abs=5e-4)
    assert wrong.coefficients["LR"] == pytest.approx(74.55, abs=5e-3)


def test_trap_correlation_acts_on_the_appendages_too():
    # On the hull's area alone it would be 220.57 kN.
    assert EXAMPLE.correlation == pytest.approx(221.98e3, rel=1e-3)


def test_trap_c15_is_negative_and_the_004_is_c4():
    c = EXAMPLE.coefficients
    assert (c["c15"], c["c4"], c["c6"]) == (-1.69385, 0.04, 0)


def test_trap_the_printed_total_uses_a_rounded_form_factor():
    assert pytest.approx(1793.26, abs=0.005) == 1.156 * 869.63 + 8.83 + 557.11 + 0.049 + 221.98
    assert EXAMPLE.form_factor == pytest.approx(1.15644, abs=1e-5)
    assert EXAMPLE.coefficients["CA"] == pytest.approx(0.0003525, abs=5e-8)


def test_trap_constants_that_copies_get_wrong():
    assert EXAMPLE.coefficients["c1"] == pytest.approx(1.398, abs=5e-4)
    assert EXAMPLE.coefficients["lambda"] == pytest.approx(0.6513, abs=5e-5)
    assert EXAMPLE.coefficients["c2"] == pytest.approx(0.7595, abs=5e-5)


def test_trap_the_transom_runs_dry_at_five_and_never_pushes():
    transom = sl.holtrop(SHIP_1982, np.array([15, 25, 30]) * sl.KNOT).transom
    assert transom == pytest.approx([34.0e3, 0, 0], abs=50)


@pytest.mark.parametrize(
    ("ship", "name", "by_hand"),
    [
        (plain(beam=10), "c7", 0.229577 * 0.464162),
        (plain(beam=40), "c7", 0.34375),
        (plain(draught=8), "c12", 0.569586),
        (plain(draught=1.5), "c12", 0.479948),
        (plain(prismatic=0.84), "c16", 1.136512),
        (plain(beam=8, draught=2.5).replace(volume=1000), "c15", -1.69385 + 2 / 2.36),
        (plain(beam=5, draught=2).replace(volume=500), "c15", 0),
        (plain(beam=5), "lambda", 0.5799),
        (plain(draught=3), "CA", 0.00052030 + 0.003 * 3.651484 * 0.637**4 * 0.01),
    ],
)
def test_branches_that_no_example_reaches(ship, name, by_hand):
    assert sl.holtrop(ship, 5).coefficients[name] == pytest.approx(by_hand, rel=1e-4)


def test_1984_waves_are_straight_between_the_two_fits():
    wave = at_froude(SHIP_1984, [0.4 - 1e-9, 0.43, 0.49, 0.55 + 1e-9], edition=1984).wave
    assert wave[1:3] == pytest.approx(wave[0] + np.array([0.2, 0.6]) * (wave[3] - wave[0]))


def test_roughness_and_thruster_tunnels():
    rough = sl.holtrop(SHIP_1982, 10, roughness=1e-3).coefficients["CA"]
    assert rough - EXAMPLE.coefficients["CA"] == pytest.approx(0.004921 / 5.89637, rel=1e-4)
    with_tunnel = sl.holtrop(SHIP_1982, 10, thruster_tunnels=[(2, 0.005)]).total
    assert with_tunnel - sl.holtrop(SHIP_1982, 10).total == pytest.approx(2050 * np.pi)


@pytest.mark.parametrize("edition", [1982, 1984])
def test_trap_each_element_takes_its_own_branch(edition):
    beams, draughts = np.array([8.0, 16, 30, 16]), np.array([1.8, 4, 8, 3])
    prismatics, speeds = np.array([0.56, 0.7, 0.83, 0.6]), np.array([0, 6.0, 14, 20])
    bulbs = np.array([0, 5.0, 20, 0])
    common = {"bulb_centre": 1.5, "transom_area": 4}
    ships = plain(100, beams, draughts, prismatics, bulb_area=bulbs, **common)
    together = sl.holtrop(ships, speeds[:, None], edition=edition)
    for i, j in np.ndindex(4, 4):
        ship = plain(100, beams[j], draughts[j], prismatics[j], bulb_area=bulbs[j], **common)
        alone = sl.holtrop(ship, speeds[i], edition=edition)
        for name in (*PARTS, "form_factor"):
            assert getattr(together, name)[i, j] == pytest.approx(getattr(alone, name))


@given(
    beam=st.floats(7, 30),
    draught=st.floats(3, 9),
    prismatic=st.floats(0.5, 0.88),
    lcb=st.floats(-3, 3),
    bulb=st.floats(0, 15),
    speed=st.floats(0, 25),
    edition=st.sampled_from([1982, 1984]),
)
def test_parts_are_finite_and_add_up(beam, draught, prismatic, lcb, bulb, speed, edition):
    ship = plain(100, beam, draught, prismatic, lcb_percent=lcb, bulb_area=bulb, bulb_centre=2)
    r = sl.holtrop(ship, speed, edition=edition)
    assert all(0 <= getattr(r, name) < np.inf for name in PARTS)
    parts = r.viscous + r.appendage + r.wave + r.bulb + r.transom + r.correlation
    assert r.total == pytest.approx(parts)


@given(st.floats(0.3, 3), st.floats(0.15, 0.4))
def test_waves_obey_froude_scaling(scale, froude):
    small, large = plain(), plain(100 * scale, 16 * scale, 5 * scale)
    assert at_froude(large, froude).wave == pytest.approx(scale**3 * at_froude(small, froude).wave)


@pytest.mark.parametrize("edition", [1982, 1984])
def test_no_speed_no_resistance_and_no_warning(edition):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        result = sl.holtrop(SHIP_1982, 0, edition=edition)
    assert [getattr(result, name) for name in PARTS] == [0] * len(PARTS)


def test_a_long_array_gives_what_its_elements_give():
    speeds = np.linspace(0, 14, 20_000).reshape(2, -1)
    result = sl.holtrop(SHIP_1982, speeds)
    assert result.total[:, ::999] == pytest.approx(sl.holtrop(SHIP_1982, speeds[:, ::999]).total)
    assert result.coefficients["CF"].shape == speeds.shape


def test_results_follow_the_shape_of_the_input():
    assert type(EXAMPLE.total) is float
    assert sl.holtrop(SHIP_1982, [5, 6, 7]).to_frame().total.shape == (3,)
    assert sl.holtrop(SHIP_1982, []).total.shape == (0,)
    assert sl.holtrop(SHIP_1982, 5, water=sl.Water.at([5, 25])).wave.shape == (2,)
    assert pickle.loads(pickle.dumps(EXAMPLE)).total == EXAMPLE.total
    assert "Total resistance" in EXAMPLE._repr_html_()


@pytest.mark.parametrize(
    ("change", "speed", "message"),
    [
        ({}, -1, "speed is -1 m/s"),
        ({}, [5, np.nan], "speed is nan"),
        ({"draught": [9, 10]}, [5, 6, 7], "shape"),
        ({"lcb_percent": 12, "volume": 50_000}, 5, "not in metres"),
        ({"volume": 62_000}, 5, "prismatic"),
        ({"bulb_centre": 9.8}, 2, "out of the water"),
        ({"bulb_centre": 12}, 12, "above the water"),
        ({"waterplane_coefficient": 1}, 5, "entrance_angle_deg"),
    ],
)
def test_meaningless_input(change, speed, message):
    with pytest.raises(ValueError, match=message):
        sl.holtrop(SHIP_1982.replace(**change), speed)


def test_a_bulb_at_two_thirds_of_the_draught_is_harmless():
    ship = SHIP_1982.replace(bulb_centre=6, trim=2)
    assert sl.holtrop(ship, 10).coefficients["1/PB"] == 0
    assert 0 < sl.holtrop(ship, 10).bulb < np.inf


@pytest.mark.parametrize("edition", [1982, 1984])
def test_one_warning_names_each_parameter_and_suspects_knots(edition):
    with pytest.warns(sl.RangeWarning) as caught:
        sl.holtrop(SHIP_1982.replace(draught=7.5, volume=28_000), [10, 25], edition=edition)
    assert len(caught) == 1 and caught[0].filename == __file__
    assert "beam/draught is 4.27, outside 2.1 to 4" in str(caught[0].message)
    assert "pass 25 * shiplib.KNOT" in str(caught[0].message)


def test_knots_are_suspected_on_a_long_slow_ship():
    with pytest.warns(sl.RangeWarning, match="0 to 0.24.*15 knots"):
        sl.holtrop(plain(320, 58, 20.8, 0.82), 15)


def test_a_centre_of_buoyancy_typed_in_metres_warns():
    form = {"midship_coefficient": 0.9, "waterplane_coefficient": 0.75, "lcb_percent": 8.7}
    with pytest.warns(sl.RangeWarning, match=r"lcb_percent is 8\.7, outside ±6 .*not in metres"):
        sl.holtrop(sl.Ship(length=18, beam=3.6, draught=1.2, volume=42, **form), 3)


def test_a_bulb_near_the_surface_and_the_1984_stern_by_hand():
    # 1/P_B = (5 - 4.5) / (0.56 × 3), and Fn_i² = 64 / (9.81 × 1.25 + 9.6).
    squared = 64 / 21.8625
    drag = 0.11 * np.exp(-3 / 3.36**2) * squared**1.5 * 27 * 1025 * 9.81 / (1 + squared)
    assert sl.holtrop(plain(bulb_area=9, bulb_centre=3), 8).bulb == pytest.approx(drag)
    normal, full = (sl.holtrop(plain(stern_shape=c), 8, edition=1984).form_factor for c in (0, 10))
    assert (full - 0.93) / (normal - 0.93) == pytest.approx(1.11)


def test_a_shallow_bow_s_correlation_falls_with_its_bulb():
    found = sl.holtrop(plain(draught=3, bulb_area=4, bulb_centre=1.62), 5).coefficients
    c2 = np.exp(-1.89 * (0.56 * 8 / (48 * 2)) ** 0.5)
    assert found["CA"] == pytest.approx(0.0005203 + 3e-5 * 3.651484 * 0.637**4 * c2, rel=1e-4)


def test_small_bulbs_transoms_and_tunnels_count_and_a_smooth_hull_gains_nothing():
    small = sl.holtrop(plain(bulb_area=0.5, bulb_centre=2, transom_area=0.5), 1)
    assert small.coefficients["c2"] < 1 and small.transom > 0
    usual = sl.holtrop(SHIP_1982, 10).total
    tunnel = sl.holtrop(SHIP_1982, 10, thruster_tunnels=[(3, 0.004)]).total - usual
    assert tunnel == pytest.approx(1025 * 100 * np.pi * 9 * 0.004)
    assert sl.holtrop(SHIP_1982, 10, roughness=1e-4).total == usual


@pytest.mark.parametrize(
    ("prismatic", "edition", "limit"),
    [(0.6, 1982, 0.45), (0.6, 1984, 0.8), (0.7, 1982, 0.3), (0.8, 1984, 0.24)],
)
def test_the_highest_froude_number_falls_with_fullness(prismatic, edition, limit):
    ship = plain(50, 8, 2.5, prismatic).replace(waterplane_coefficient=0.85)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        at_froude(ship, limit - 0.01, edition=edition)
    with pytest.warns(sl.RangeWarning, match="Froude"):
        at_froude(ship, limit + 0.01, edition=edition)
