import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from shiplib.geometry import Bulb, fit_bulb, kracht_parameters, parent_hull

SIX = ("breadth", "length", "depth", "cross_section", "lateral", "volume")
USUAL = dict(zip(SIX, (0.18, 0.03, 0.5, 0.09, 0.11, 0.0027), strict=True))


@pytest.mark.parametrize(
    "printed",
    [(0.171, 0.038, 0.6, 0.132, 0.155, 0.00381), (0.171, 0.038, 0.96, 0.09, 0.155, 0.00381)],
    ids=["Sarath's A3", "Sarath's B3"],
)
def test_published_bulbs_are_met(printed):
    hull = parent_hull(
        length=371, beam=56.2, draught=14.5, block_coefficient=0.669, midship_coefficient=0.9595
    )
    fit = fit_bulb(hull, **dict(zip(SIX, printed, strict=True)))
    rebuilt = kracht_parameters(hull.with_bulb(fit.bulb))
    assert [getattr(rebuilt, name) for name in SIX] == approx(printed, rel=0.01)
    assert fit.unmet == {}


@settings(max_examples=10)
@given(st.floats(3, 7), st.floats(0, 0.3), st.floats(0.6, 0.92), st.floats(0.6, 0.92))
def test_parameters_that_some_bulb_has_are_met(cargo_ship, length, rise, profile, plan):
    shape = {"rise": rise, "profile_fullness": profile, "plan_fullness": plan}
    bulb = Bulb(length=length, breadth=4, height=5.5, area=18, **shape)
    own = kracht_parameters(cargo_ship.with_bulb(bulb))
    assert fit_bulb(cargo_ship, rise=rise, **{name: getattr(own, name) for name in SIX}).unmet == {}


def test_the_kcs_bulb_can_be_copied(kcs):
    own = kracht_parameters(kcs)
    assert fit_bulb(kcs, **{name: getattr(own, name) for name in SIX}).unmet == {}


@pytest.mark.parametrize(
    ("changes", "missed"),
    [
        ({"volume": 0.01}, "volume"),
        ({"lateral": 0.4}, "lateral"),
        ({"cross_section": 0.25}, "cross_section"),
        ({"depth": 1.2}, "depth"),
    ],
)
def test_what_cannot_be_met_is_reported(cargo_ship, changes, missed):
    fit = fit_bulb(cargo_ship, **USUAL | changes)
    assert missed in fit.unmet
    assert not {"breadth", "length"} & set(fit.unmet)
    assert list(fit.to_frame().met) == [name not in fit.unmet for name in SIX]
    assert fit.unmet[missed] in fit._repr_html_()


def test_given_shape_is_held(cargo_ship):
    bulb = fit_bulb(cargo_ship, **USUAL, section="oval", rise=0.2, section_height=6).bulb
    assert (bulb.section, bulb.rise, bulb.section_height) == ("oval", 0.2, 6)


@pytest.mark.parametrize("changes", [{"volume": 0.221}, {"cross_section": 9}])
def test_per_cent_is_refused(cargo_ship, changes):
    with pytest.raises(ValueError, match="not in per cent"):
        fit_bulb(cargo_ship, **USUAL | changes)
