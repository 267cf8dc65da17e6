import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shiplib import KNOT, holtrop
from shiplib._checks import RangeWarning
from shiplib.empirical.sizing import size_container_ship

THESIS = {"capacity": 12_500, "rows": 20, "tiers": 9, "speed": 25 * KNOT}


def test_the_worked_example_of_the_thesis():
    size = size_container_ship(**THESIS)
    assert size.boxes_under_deck == 5625
    assert (round(size.bays_needed, 2), size.bays) == (39.06, 40)
    assert (round(size.length), round(size.beam, 1), round(size.depth)) == (371, 56.2, 28)
    assert size.double_bottom == 2.4
    # The thesis works from the rounded breadth, which adds 28 × 0.044 = 1.2 mm.
    assert size.double_bottom_rule == pytest.approx(2.3542 - 0.028 * 0.044, abs=5e-5)
    assert round(size.froude, 3) == 0.213


def test_form_coefficients_by_hand():
    size = size_container_ship(**THESIS | {"speed": 0.25 * np.sqrt(9.81 * 40 * 7.096 / 0.765)})
    assert size.block_coefficient == pytest.approx(0.64)
    assert size.midship_coefficient == pytest.approx(0.964)
    assert size.waterplane_coefficient == pytest.approx(0.7594)
    assert size.prismatic_coefficient == pytest.approx(0.64 / 0.964)


def test_an_exact_fit_gets_no_extra_bay():
    assert size_container_ship(**THESIS | {"capacity": 12_800}).bays == 40
    assert size_container_ship(**THESIS | {"capacity": 12_801}).bays == 41


def test_arrays_broadcast_and_feed_a_resistance_method():
    size = size_container_ship(**THESIS | {"capacity": [11_000, 12_500, 14_000]})
    assert size.to_frame()["bays"].tolist() == [35, 40, 44]
    assert holtrop(size.particulars(), 25 * KNOT).total.shape == (3,)


@given(st.integers(6000, 24_000), st.integers(14, 22), st.integers(7, 11))
def test_the_holds_take_the_boxes_with_less_than_a_bay_to_spare(capacity, rows, tiers):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RangeWarning)
        size = size_container_ship(capacity=capacity, rows=rows, tiers=tiers, speed=11)
    spare = size.bays * rows * tiers - 1.25 * 0.45 * capacity
    assert -1e-6 < spare < rows * tiers
    assert size.double_bottom_rule <= size.double_bottom + 1e-9 < size.double_bottom_rule + 0.1


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"capacity": 0}, "capacity is 0 TEU"),
        ({"rows": 20.5}, "whole number"),
        ({"tiers": np.nan}, "tiers"),
        ({"deck_rows": 18}, "fewer"),
        ({"under_deck_share": 45}, "per cent"),
        ({"speed": 30}, "knots"),
    ],
)
def test_bad_input_is_named(change, message):
    with pytest.raises(ValueError, match=message):
        size_container_ship(**THESIS | change)


@pytest.mark.parametrize(
    ("change", "message"),
    [({"speed": 25}, "Froude.*knots"), ({"rows": 14}, "L/B"), ({"draught": 30}, "freeboard")],
)
def test_an_odd_ship_warns(change, message):
    with pytest.warns(RangeWarning, match=message):
        size_container_ship(**THESIS | change)
