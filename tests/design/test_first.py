import pytest

import shiplib as sl
from shiplib.design import first_bulb
from shiplib.geometry import parent_hull

PARTICULARS = {"length": 180, "beam": 30, "draught": 10, "midship_coefficient": 0.98}


@pytest.fixture(scope="module")
def hull():
    return parent_hull(**PARTICULARS, block_coefficient=0.7, waterplane_coefficient=0.82)


def test_the_built_bulb_has_the_dimensions_worked_by_hand(hull):
    measured = sl.kracht_parameters(first_bulb(hull, 10.5).hull)
    assert measured.protruding_length == pytest.approx(0.2642 * 21 + 0.828, rel=0.02)
    assert measured.section_area == pytest.approx(0.088 * 294, rel=0.02)
    assert measured.nose_height == pytest.approx(4.5, rel=0.02)


def test_it_names_what_it_breaks(hull):
    broken = " ".join(first_bulb(hull, 7, lightest_draught=4, ship_type="tanker").broken)
    for rule in ("C_LPR", "Wigley", "tanker", "lightest draught"):
        assert rule in broken
    assert "C_BB" not in broken
    assert "Wigley" not in " ".join(first_bulb(hull, 10.5).broken)


def test_particulars_are_enough(hull):
    ship = sl.Ship(**PARTICULARS, volume=37_800, waterplane_coefficient=0.82)
    assert first_bulb(ship, 10).bulb.area == pytest.approx(0.088 * 294, rel=0.01)


def test_a_present_bulb_is_replaced(hull):
    first = first_bulb(hull, 10)
    assert first_bulb(first.hull, 10).hull.volume == pytest.approx(first.hull.volume)
