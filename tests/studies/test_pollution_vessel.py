import numpy as np
import pytest

import shiplib as sl
from shiplib.studies.pollution_vessel import analysis, lines, printed
from shiplib.studies.pollution_vessel.ledger import regression_ledger


def test_the_papers_worked_coefficients():
    c = sl.holtrop(analysis.ship("coefficients"), 15 * sl.KNOT).coefficients
    assert c["c12"] == pytest.approx(0.540358, abs=5e-7)
    assert c["c7"] == pytest.approx(0.1768, abs=5e-5)
    assert c["lambda"] == pytest.approx(0.71965, abs=5e-6)


def test_the_equation_table_covers_all_47_and_adds_up():
    frame = analysis.equations(15 * sl.KNOT)
    covered = set()
    for part in ", ".join(frame["Eq."]).split(", "):
        ends = [int(number) for number in part.split("–")]
        covered.update(range(ends[0], ends[-1] + 1))
    assert covered == set(range(1, 48))
    value = frame.set_index("Eq.")["By volume"]
    others = value[["11, 13", "14", "36", "39", "43"]].sum()
    assert value["1"] == pytest.approx(value["2"] * value["3"] + others)


def test_the_regression_gives_one_curve_unless_the_bulb_is_counted():
    speeds = np.array([10, 18]) * sl.KNOT
    same = sl.holtrop(analysis.six_ships(counted=False), speeds).total
    assert same.shape == (6, 2) and not analysis.spread(same).any()
    counted = sl.holtrop(analysis.six_ships("coefficients", counted=True), speeds).total
    assert analysis.spread(counted) == pytest.approx([0.2, 1.0], abs=0.05)


def test_a_plateau_on_a_graph_that_we_have_not_seen_is_not_judged():
    rows = {row.quantity: row.verdict for row in regression_ledger().rows}
    assert rows["Wave resistance from 17 to 21 kn"] == "not reproducible"
    assert rows["c12"] == "reproduced"


@pytest.mark.parametrize("variant", [name for name, v in lines.VARIANTS.items() if not v.trim])
def test_every_variant_meets_tables_3_and_4(variant):
    hulls, finer = lines.hulls(variant), variant == "Finer hull"
    afloat = hulls[3].hydrostatics()
    assert afloat.volume == pytest.approx(5813 if finer else 6240, rel=0.005)
    assert afloat.waterplane_area == pytest.approx(1181 if finer else 1282, rel=0.005)
    assert afloat.transom_area == pytest.approx(19.4, rel=0.005)
    for number, length in enumerate([5.0, 5.3, 5.6, 5.9, 6.2, 6.5], start=1):
        k = sl.kracht_parameters(hulls[number])
        measured = k.protruding_length, k.bulb_breadth, k.nose_height, k.section_area
        assert measured == pytest.approx((length, 3, 3.6, 11.54), rel=0.02)


def test_the_trimmed_variant_has_the_forward_draught_of_table_4():
    assert lines.hulls("Bow at 5.4 m")[0].particulars().draught_fore == pytest.approx(5.4, abs=0.02)


def test_the_fitted_bulbs_meet_the_printed_areas_and_volumes():
    for number, target in printed.BULBS.items():
        k = sl.kracht_parameters(lines.hulls("Fitted bulbs")[number])
        measured = k.lateral_area, k.protruding_volume
        assert measured == pytest.approx((target.lateral_area, target.volume), rel=0.01)


def test_means_are_taken_over_the_band_and_the_bare_hull_never_wins():
    values = np.array([[1.0, 3, 9], [4, 4, 0], [2, 4, 50]])
    means = analysis.mean_over(values, np.array([5, 10, 11]), (5, 10))
    assert means == pytest.approx([100, 200, 150])
    assert analysis.best_bulb(means) == 2


def test_unknown_names_list_the_choices():
    with pytest.raises(ValueError, match="'Baseline'"):
        lines.hulls("base")
    with pytest.raises(ValueError, match="number is 7"):
        lines.bulb(7)


def test_a_bulb_is_ruled_out_only_beyond_the_error_bar_of_its_difference():
    shared_error = np.array([30.0, 10, 0])[:, None, None]
    values = np.array([0, 5, 5.1, 5.1, 9, 9, 9]) + shared_error
    values[1, 0, 3] += 0.1
    assert analysis.OnMeshes(values, (0.7, 0.85, 1), np.zeros((1, 7))).contenders() == [1, 3]


def test_errors_of_opposite_sign_at_two_speeds_do_not_cancel():
    values = np.zeros((3, 2, 7))
    values[0, :, 1] = 1, -1
    # First order: a change of 1 between refinements 0.7 and 1 leaves 0.7/0.3 still to come.
    expected = 0.7 / 0.3
    assert analysis.OnMeshes(values, (0.7, 0.85, 1), np.zeros((2, 7)), (0.5, 0.5)).error[
        1
    ] == pytest.approx(expected)
