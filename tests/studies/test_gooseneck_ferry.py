import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shiplib.studies.gooseneck_ferry import analysis, lines
from shiplib.studies.gooseneck_ferry.ledger import printed_ledger, rounding_range
from shiplib.studies.gooseneck_ferry.printed import BOUNDS, DESIGNS, REGRESSION, TABLE_III
from shiplib.water import KNOT
from shiplib.waves.panels import panel_series


@pytest.fixture(scope="module")
def fine():
    hulls = lines.bows()
    series = panel_series(hulls.values(), 18 * KNOT, refinements=(0.85, 1, 1.2))
    return analysis.BowComparison(list(hulls), series)


def test_the_printed_regression_gives_what_a_separate_calculation_gave():
    assert [REGRESSION(c) for c in TABLE_III.values()] == pytest.approx([0.881, 0.642], abs=5e-4)
    assert [REGRESSION(c) for c in DESIGNS.values()] == pytest.approx([2.561, 1.935], abs=5e-4)
    assert rounding_range(TABLE_III["Hull 01"]) == pytest.approx((0.846, 0.915), abs=5e-4)


def test_its_minimum_is_where_the_derivatives_vanish():
    area = (9.137 + 53.496 * 0.046 - 56.163 * 0.030 - 19.065 * 0.140) / (2 * 40.320)
    expected = [area, 0.046, 23.816 / (2 * 15.969), 0.030, 0.140]
    best = REGRESSION.minimum(BOUNDS)
    assert list(best.values()) == pytest.approx(expected, rel=1e-3)
    assert REGRESSION(best) == pytest.approx(0.8663, abs=5e-5)


def test_the_ledger_records_that_the_printed_optimum_is_not_the_minimum():
    verdicts = {row.quantity: row.verdict for row in printed_ledger().rows}
    assert verdicts["The regression's minimum: C_ABT, C_LPR, C_ZB, C_V, C_RB"] == "differs"
    assert verdicts["Change in C_P by the regression"] == "reproduced"


@pytest.mark.parametrize("name", lines.LINES)
def test_both_references_meet_table_one(name):
    hull = lines.bows(name)["Reference"]
    found = hull.length, hull.beam, hull.draught, hull.volume, hull.wetted_area
    assert found == pytest.approx((156, 22, 6, 10_519.74, 3600.10), rel=1e-3)


def test_unknown_lines_are_refused():
    with pytest.raises(ValueError, match="'fine', 'full'"):
        lines.bare_hull("blunt")


def test_the_series_fills_the_bounds_with_bulbs_that_can_be_built():
    cases = lines.series_cases()
    assert cases.equals(lines.series_cases())
    assert np.min(lines.margins(cases)) >= 0
    for name, (low, high) in BOUNDS.items():
        assert cases[name].between(low, high).all()
        slices = (50 * (cases[name] - low) / (high - low)).astype(int)
        assert name == "C_V" or sorted(slices) == list(range(50))


@settings(max_examples=8, deadline=None)
@given(st.fixed_dictionaries({name: st.floats(*ends) for name, ends in BOUNDS.items()}))
def test_a_buildable_bulb_has_the_parameters_asked_for(case):
    filled = lines.fullness(case)
    case["C_V"] *= np.clip(filled, *lines.FULLNESS) / filled
    found = lines.measured(lines.gooseneck(case))
    assert found["C_RB"] == pytest.approx(case.pop("C_RB"), rel=0.02)
    assert {name: found[name] for name in case} == pytest.approx(case, rel=0.01)


def test_the_implied_tank_resistance_by_hand():
    # The model's Re is 1.953e6, so C_F = 4.074e-3 and C_W = 0.076 × C_F / 0.8.
    expected = 0.3870e-3 * 0.5 * 1025 * 9.26**2 * 3600.1
    assert analysis.tank_wave_resistance() == pytest.approx(expected, rel=2e-3)


def test_a_bulb_run_in_the_series_matches_its_direct_run(fine):
    hulls = map(lines.gooseneck, DESIGNS.values())
    found = panel_series(hulls, 18 * KNOT, refinements=[1]).wave_resistance
    direct = [fine.on_standard_mesh(name) for name in DESIGNS]
    assert found == pytest.approx(direct, rel=2e-3)


def test_the_regions_add_up_to_the_resistance_that_the_waves_carry_away(fine):
    total, forces = fine.regions().sum(axis=1).to_numpy(), fine.forces()
    assert total == pytest.approx(forces["pressure"].to_numpy())
    assert total == pytest.approx(forces["wave"].to_numpy(), rel=0.1)
    assert fine.regions().loc["Plain bow", "Bulb"] == 0


def test_hull_02_beats_hull_01_and_the_reference_as_in_the_study(fine):
    for other in ("Hull 01", "Reference"):
        saving, error = fine.saving("Hull 02", other)
        assert saving > error > 0
