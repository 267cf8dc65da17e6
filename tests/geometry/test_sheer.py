import numpy as np
import pytest

import shiplib as sl
from shiplib.geometry import parent_hull

BARE = parent_hull(length=120, beam=19, draught=6.5, block_coefficient=0.62)
BULBOUS = BARE.with_bulb(sl.Bulb(length=4, breadth=3.2, height=3.5, area=11))


def with_blanks_above_the_foredeck(hull):
    offsets = np.where((hull.x[:, None] > 30) & (hull.z > 9), 0, hull.half_breadth)
    return sl.Hull(x=hull.x, z=hull.z, half_breadth=offsets, draught=6.5, length=120)


def test_the_air_above_a_deck_is_no_neck():
    plain = with_blanks_above_the_foredeck(BARE)
    assert plain.without_bulb().volume == plain.volume
    stripped = with_blanks_above_the_foredeck(BULBOUS).without_bulb()
    assert sl.kracht_parameters(stripped).length == 0
    assert stripped.volume == pytest.approx(BARE.volume, rel=0.005)
