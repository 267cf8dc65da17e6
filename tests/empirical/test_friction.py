import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import shiplib as sl
from shiplib.empirical import ittc57, schoenherr

REYNOLDS = [1e6, 1e7, 1e8, 1e9, 1e10]


def test_tabulated_values():
    assert ittc57(REYNOLDS) == pytest.approx([0.075 / n**2 for n in (4, 5, 6, 7, 8)])
    table = [0.0044094, 0.0029343, 0.0020720, 0.0015309, 0.0011720]
    assert schoenherr(REYNOLDS) == pytest.approx(table, abs=5e-8)


@given(st.floats(5, 10))
def test_schoenherr_solves_its_equation(exponent):
    friction = schoenherr(10**exponent)
    assert 0.242 / np.sqrt(friction) == pytest.approx(exponent + np.log10(friction))


@pytest.mark.parametrize("line", [ittc57, schoenherr])
def test_outside_the_range(line):
    with pytest.warns(sl.RangeWarning, match="1e5 to 1e10"):
        line(1e4)
    for reynolds in (100, -1, np.nan):
        with pytest.raises(ValueError, match="reynolds"):
            line(reynolds)
