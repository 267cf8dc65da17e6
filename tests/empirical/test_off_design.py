import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import shiplib as sl
from shiplib.empirical import HullFactors
from shiplib.empirical.off_design import at_draught, ballast_hull_factors
from shiplib.geometry import parent_hull

SHIP = sl.Ship(
    length=200,
    beam=32,
    draught=10,
    volume=48_000,
    midship_coefficient=0.98,
    waterplane_coefficient=0.84,
    transom_area=16,
    wetted_area=8500,
)
RULES = ["riddlesworth", "power"]


def test_the_formulae_by_hand():
    light = at_draught(SHIP, 5.12, trim=1)  # the cube root of 10 / 5.12 is 1.25
    assert light.block_coefficient == pytest.approx(0.6875)
    assert light.midship_coefficient == pytest.approx(0.9609375)
    assert light.waterplane_coefficient == pytest.approx(0.84 - 0.0625 * 2 / 3)
    assert (light.transom_area, light.draught_fore) == pytest.approx((0, 4.62))


@pytest.mark.parametrize("rule", RULES)
def test_the_design_draught_changes_nothing(rule):
    assert np.allclose(at_draught(SHIP, 10, rule=rule).to_frame(), SHIP.to_frame())


@given(st.floats(6, 11))
def test_under_the_power_law_volume_grows_by_the_waterplane(draught):
    ships = at_draught(SHIP, draught + np.array([-0.01, 0, 0.01]), rule="power")
    waterplane = ships.waterplane_coefficient[1] * 200 * 32
    assert (ships.volume[2] - ships.volume[0]) / 0.02 == pytest.approx(waterplane, rel=1e-5)


@pytest.mark.parametrize("rule", RULES)
def test_the_formulae_follow_a_real_hull_to_three_quarters_draught(rule):
    hull = parent_hull(length=200, beam=32, draught=10, block_coefficient=0.75)
    light, exact = at_draught(hull.particulars(), 7.5, rule=rule), hull.hydrostatics(7.5)
    assert light.volume == pytest.approx(exact.volume, rel=0.02)
    assert light.wetted_area == pytest.approx(exact.wetted_area, rel=0.03)


def test_far_from_the_design_draught_it_warns_and_then_refuses():
    with pytest.warns(sl.RangeWarning, match="extrapolated"):
        at_draught(SHIP, 4)
    with pytest.raises(ValueError, match="no possible ship"):
        at_draught(SHIP, 0.2)


def test_the_unconfirmed_ballast_factors_warn_and_raise_the_wake():
    with pytest.warns(sl.RangeWarning, match="unconfirmed"):
        factors = ballast_hull_factors(HullFactors(0.3, 0.2, 1.0), SHIP, [10, 7])
    assert (factors.wake[0], factors.thrust_deduction[0]) == pytest.approx((0.3, 0.2))
    assert factors.wake[1] > 0.3


def test_a_transom_rises_with_the_draught_aft():
    assert at_draught(SHIP, 9.6, trim=0.4).transom_area == pytest.approx(16 - 0.8 * 32 * 0.2)
