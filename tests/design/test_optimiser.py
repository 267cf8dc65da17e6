from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import fsolve

import shiplib as sl
from shiplib.design import Constraints, OperatingProfile, compare_bows, design_bulb, gain_map
from shiplib.design.comparison import Comparison
from shiplib.geometry import parent_hull, wigley_hull
from shiplib.waves import panels

pytestmark = pytest.mark.filterwarnings("ignore::shiplib.RangeWarning")
QUICK = {"candidates": 24, "shortlisted": 6, "jobs": 1, "nonlinear": False}
BULB = sl.Bulb(length=5, breadth=4, height=4, area=16)
SLOW = 8 * sl.KNOT


@pytest.fixture(scope="module")
def hull():
    return parent_hull(length=150, beam=24, draught=8.5, block_coefficient=0.62)


@pytest.fixture
def known_waves(monkeypatch):
    """A sea in which the best protruding length is known: 6 m at 10 m/s and 3 m at 8 m/s."""

    def series(hulls, speed, **_):
        lengths = np.array([sl.kracht_parameters(h.at(trim=0)).protruding_length for h in hulls])
        force = 2e5 + 2e4 * (lengths - (1.5 * speed - 9)) ** 2
        return SimpleNamespace(
            wave_resistance=force,
            failures={},
            difference=lambda i, j: (force[i] - force[j], 0.0 * i),
        )

    monkeypatch.setattr(panels, "panel_series", series)


@pytest.mark.usefixtures("known_waves")
def test_it_finds_the_known_best_for_the_design_point_and_for_the_profile(hull):
    profile = OperatingProfile(speed=[10, 8], draught=8.5, share=[1, 99])
    one_shape = {"cross_section": (0.08, 0.08), "depth": (0.5, 0.5), "breadth": (0.17, 0.17)}
    free = Constraints(rules=False, bounds=one_shape, sections="oval")
    design = design_bulb(hull, 10, profile, constraints=free, **QUICK | {"shortlisted": 12})
    assert design.bulbs["Design-point bulb"].length == pytest.approx(6, abs=0.4)
    assert design.bulb.length == pytest.approx(3, abs=0.4)
    assert design.verdict.startswith("The best new bulb saves")
    assert design.verdict.endswith("has been checked against a towing tank.")

    gains = gain_map(design.hulls, [8, 10], [7.5, 8.5], jobs=1)
    saving = gains.saving("Profile bulb", "Design-point bulb").share
    assert (saving[:, 0] > 0).all() and (saving[:, 1] < 0).all()


def test_a_bulb_pays_on_the_wigley_hull_by_the_panel_method():
    # Wigley's own finding: a bulb pays at the hump near Froude number 0.3.
    small = {"candidates": 12, "shortlisted": 2, "jobs": 1, "nonlinear": False}
    design = design_bulb(wigley_hull(), 0.3 * np.sqrt(981), **small)
    assert design.choice == "Profile bulb" and not design.too_slow
    assert design.saving.from_waves > -design.saving.from_friction > 0
    assert 0 < design.saving.uncertainty < 0.1


@pytest.mark.usefixtures("known_waves")
def test_the_linear_theorys_uncertainty_by_hand(hull):
    profile = OperatingProfile(speed=10, draught=8.5)
    bows = compare_bows({"plain": hull, "bulb": hull.with_bulb(BULB)}, profile, jobs=1)
    (plain, bulbous), waves = bows.resistance[0], 2e4 * (6**2 - 1**2)
    friction = 0.58 * waves - (plain - bulbous)
    model = np.linalg.norm([0.51 * waves, 0.79 * friction, 0.023 * plain])
    assert bows.saving("bulb", "plain").model * plain == pytest.approx(model, rel=0.01)


def test_added_friction_by_hand(hull):
    bulbous, reynolds = hull.with_bulb(BULB), SLOW * 150 / 1.18831e-6
    bows = compare_bows({"plain": hull, "bulb": bulbous}, OperatingProfile(speed=SLOW, draught=8.5))
    plate, fullness = 0.075 / (np.log10(reynolds) - 2) ** 2, 0.62 * np.sqrt(2 * 8.5 * 24) / 150
    rough = 0.044 * ((150e-6 / 150) ** (1 / 3) - 10 * reynolds ** (-1 / 3)) + 0.000125
    allowance = rough + (5.68 - 0.6 * np.log10(reynolds)) / 1e3
    stress = 0.5 * 1025 * SLOW**2 * ((1 + 0.6 * fullness + 145 * fullness**3.5) * plate + allowance)

    def excess(loading):
        new, old = bulbous.hydrostatics(*loading), hull.hydrostatics()
        return new.volume - old.volume, new.lcb - old.lcb

    added = bulbous.hydrostatics(*fsolve(excess, [8.5, 0.1])).wetted_area - hull.wetted_area
    assert np.diff(bows.resistance).item() == pytest.approx(stress * added, rel=0.005)


def test_no_bulb_wins_a_slow_profile_and_the_verdict_says_why(hull):
    with pytest.warns(sl.RangeWarning, match="too slow"):
        design = design_bulb(hull, SLOW, **QUICK)
    assert design.bulb is None and design.hull.volume == hull.volume and design.saving.share == 0
    assert "too slow for the method to resolve" in design.verdict


def test_friction_alone_never_cuts_a_bulb_off(hull):
    design = design_bulb(hull.with_bulb(BULB), SLOW, **QUICK)
    assert design.reference == design.choice == "Present bulb" and design.blind
    assert design.comparison.saving("No bulb", "Present bulb").share > 0
    assert "nothing is proposed" in design.verdict


def test_the_seed_fixes_the_design(hull):
    few = QUICK | {"candidates": 9}
    first, again, other = (design_bulb(hull, SLOW, **few, seed=seed) for seed in (1, 1, 2))
    assert first.bulbs == again.bulbs
    assert first.bulbs["Profile bulb"] != other.bulbs["Profile bulb"]


@pytest.mark.usefixtures("known_waves")
def test_constraints_hold_against_the_pull_of_a_larger_bulb(hull):
    overall = np.ptp(hull.x[hull.half_breadth.any(axis=1)])
    longest = 150 - hull.x[0] + 4.5
    assert overall < longest
    profile = OperatingProfile(speed=10, draught=[8.5, 7], trim=[0, 2])
    wanted = Constraints(rules=False, max_length=longest, submerged=True, displacement_tolerance=0)
    design = design_bulb(hull, 10, profile, constraints=wanted, **QUICK)
    assert 3 < design.bulb.length <= 4.5
    assert design.hull.volume == pytest.approx(hull.volume, rel=1e-4)
    assert design.hull.half_breadth_at(151, 6.01) <= hull.half_breadth_at(151, 6.01) + 0.05


def test_by_default_the_bulb_keeps_krachts_ranges(hull):
    measured = sl.kracht_parameters(design_bulb(hull, SLOW, **QUICK).hulls["Profile bulb"])
    assert 0.018 <= measured.length <= 0.031 and 0.0011 <= measured.volume <= 0.002723


@given(st.integers(0, 1000))
def test_the_saving_over_a_profile_lies_among_those_of_its_conditions(seed):
    rng = np.random.default_rng(seed)
    profile = OperatingProfile(speed=rng.uniform(6, 12, 4), draught=8, share=rng.uniform(1, 9, 4))
    wave, other = rng.uniform(1e5, 5e5, (2, 4, 2))
    bows = Comparison(("a", "b"), profile, wave, other, np.ones(4, bool), np.zeros((4, 2, 2)))
    each, whole = bows.saving("b", "a", by_condition=True).share, bows.saving("b", "a").share
    assert each.min() <= whole <= each.max()
    assert whole == pytest.approx(1 - bows.power["b"] / bows.power["a"])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"speed": 24}, "24 knots"),
        ({"profile": OperatingProfile(speed=8, draught=30)}, "draught"),
        ({"profile": "profile.csv"}, "read_profile"),
        ({"constraints": Constraints(max_length=100)}, "even without a bulb"),
        ({"constraints": Constraints(displacement_tolerance=1e-4)}, "displacement_tolerance rules"),
    ],
)
def test_bad_input_is_refused_before_the_panel_method(hull, monkeypatch, options, cause):
    monkeypatch.delattr(panels, "panel_series")
    with pytest.raises(ValueError, match=cause):
        design_bulb(hull, **{"speed": 10} | options, **QUICK)


def test_bounds_are_ratios():
    with pytest.raises(ValueError, match="not metres"):
        Constraints(bounds={"length": (4, 7)})
