import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shiplib._checks import RangeWarning
from shiplib.empirical import bulb_rules as rules
from shiplib.empirical.bulb_checks import check_bulb_rules, check_conical_bulb
from shiplib.ship import Ship
from shiplib.water import KNOT


def ship(slenderness=6.0, block=0.7, **others):
    length = 30 * np.asarray(slenderness)
    return Ship(
        length=length,
        beam=30,
        draught=10,
        volume=length * 300 * block,
        midship_coefficient=0.98,
        waterplane_coefficient=0.9,
        **others,
    )


def test_length_rules_by_hand():
    # C_B B / L = 0.12
    assert rules.bulb_length_ratio(ship(block=0.72)) == pytest.approx(0.036304)
    assert rules.bulb_length_ratio(ship(block=0.72), conditions="ballast") == pytest.approx(
        0.029132
    )
    similar = rules.similar_bulb_length_ratio(ship(6.5, 0.75), base=ship(), base_ratio=0.03)
    assert similar == pytest.approx(0.03 + 0.004 - 0.002)


@pytest.mark.parametrize(
    ("slenderness", "block", "percent"),
    [(4.8, 0.55, 5.6), (7.2, 0.85, 12.8), (4.8, 0.85, 9.3), (5.4, 0.65, 7.6), (6.1, 0.725, 9.275)],
)
@pytest.mark.filterwarnings("error")
def test_area_table(slenderness, block, percent):
    assert rules.bulb_area_ratio(ship(slenderness, block)) == pytest.approx(percent / 100)


def test_table_matches_the_slide(shared):
    text = (shared / "sources" / "bulb-design-lecture.txt").read_text(encoding="utf-8")
    rows = [line.split() for line in text[text.index("4.80\t") :].splitlines()[:13]]
    np.testing.assert_array_equal(np.array(rows, float)[:, 1:], rules.TABLE_AREA_PERCENT)


@given(st.floats(4.8, 7.1), st.floats(0.55, 0.84), st.floats(0.35, 0.55))
def test_area_grows_with_slenderness_fullness_and_height(slenderness, block, height):
    area = rules.bulb_area_ratio(ship(slenderness, block), height_ratio=height)
    larger = rules.bulb_area_ratio(ship(slenderness + 0.1, block + 0.01), height_ratio=height)
    higher = rules.bulb_area_ratio(ship(slenderness, block), height_ratio=height + 0.01)
    assert larger > area
    assert higher - area == pytest.approx(0.001)


def test_alvarino_by_hand_and_for_many_ships():
    bulb = rules.alvarino_bulb(ship(trim=2), height_ratio=0.5)
    assert (bulb.length, bulb.breadth) == pytest.approx((0.2642 * 21 + 0.828, 5.55))
    assert (bulb.height, bulb.area) == pytest.approx((4.5, 0.093 * 294))
    assert rules.alvarino_bulb(ship([5, 6, 7])).to_frame().shape == (3, 4)


def test_extrapolation_warns():
    with pytest.warns(RangeWarning, match="L/B is 8"):
        assert rules.bulb_area_ratio(ship(8)) == pytest.approx(0.110)
    with pytest.warns(RangeWarning, match="Fn is 0.15"):
        assert rules.bulb_area_ratio_for_speed(0.15) == pytest.approx(0.025)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: rules.bulb_area_ratio_for_speed(0.05), "no area"),
        (lambda: rules.bulb_area_ratio(ship(), height_ratio=4.5), "not metres"),
        (lambda: rules.bulb_length_ratio(ship(), conditions="laden"), "ballast"),
        (lambda: check_bulb_rules({"width": 0.2}), "breadth"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize(
    ("frames", "varies", "slamming", "section"),
    [("U", True, False, "delta"), ("U", True, True, "oval"), ("V", False, True, "nabla")],
)
def test_section(frames, varies, slamming, section):
    chosen = rules.bulb_section(hull_sections=frames, draught_varies=varies, slamming=slamming)
    assert chosen == section


def test_patent():
    assert rules.conical_bulb_length(10 * KNOT, units="ft, kn") == pytest.approx(3.5 * 0.3048)
    check = check_conical_bulb(length=1, depth=0.6, cross_section=0.15, cone_angle_deg=10, speed=8)
    assert check.to_frame().holds.tolist() == [True, False, True, False]


def test_a_dome_below_the_baseline_breaks_the_rules_and_is_no_error():
    assert len(check_bulb_rules({"depth": -0.07}).broken) == 2


def test_broken_rules_are_named():
    check = check_bulb_rules({"depth": 0.3, "cross_section": 0.08}, froude=0.15, ship_type="tanker")
    broken = [rule.name for rule in check.rules if not rule.holds]
    assert broken == ["Nose height over draught", "C_ABT of a tanker", "Wigley's Froude number"]
