import numpy as np
import pytest

from shiplib.geometry import Hull, parent_hull


@pytest.fixture(scope="session")
def cargo_ship():
    return parent_hull(length=150, beam=24, draught=9, block_coefficient=0.65, lcb_percent=-1)


def _public_hull(shared, name, draught, length):
    rows = np.genfromtxt(shared / "data" / "hulls" / name, delimiter=",", skip_header=1)
    return Hull(
        x=rows[1:, 0], z=rows[0, 1:], half_breadth=rows[1:, 1:], draught=draught, length=length
    )


@pytest.fixture(scope="session")
def kcs(shared):
    return _public_hull(shared, "kcs_offsets.csv", 10.8, 230)


@pytest.fixture(scope="session")
def series60(shared):
    return _public_hull(shared, "series60_offsets.csv", 6.5024, 121.92)
