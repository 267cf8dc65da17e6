import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import brentq

from shiplib import RangeWarning, holtrop
from shiplib.geometry import parent_hull, wigley_hull
from shiplib.viscous import boundary_layer, grow_layer, total_resistance
from shiplib.water import SEA_WATER
from shiplib.waves.panels import panel_flow


def schoenherr(reynolds):
    return brentq(lambda cf: 0.242 / np.sqrt(cf) - np.log10(reynolds * cf), 1e-4, 0.1)


@pytest.fixture(scope="module")
def flow():
    return panel_flow(wigley_hull(length=100), 10.0)


@given(st.floats(6, 9))
def test_a_flat_plate_is_within_5_per_cent_of_schoenherr(exponent):
    length = 10**exponent * SEA_WATER.viscosity / 5
    layer = grow_layer(length * np.linspace(0, 1, 200) ** 3, 5.0)
    by_momentum = 2 * layer.momentum_thickness[-1] / length
    assert by_momentum == pytest.approx(schoenherr(10**exponent), rel=0.05)
    by_stress = np.trapezoid(layer.skin_friction, layer.distance) / length
    assert by_stress == pytest.approx(by_momentum, rel=0.01)


def test_a_slowing_stream_separates_and_a_quickening_one_does_not():
    s = np.linspace(0, 1, 100)
    slowing = grow_layer(s, 10.0, 1 - 0.7 * s)
    # A laminar layer leaves when 12 % of the speed is lost; a turbulent one lasts far longer.
    assert 3 * 0.12 < 0.7 * s[slowing.threatened][0] < 0.6
    assert not grow_layer(s, 10.0, 1 + s).threatened.any()


def test_spreading_thins_the_layer_as_on_a_cone():
    # With a friction law in θ^(-1/4), a cone's layer is (4/9)^0.8 of a plate's.
    s = np.linspace(0.001, 1, 400)
    cone, plate = (grow_layer(s, 5.0, width=width).momentum_thickness[-1] for width in (s, 1))
    assert cone / plate == pytest.approx((4 / 9) ** 0.8, rel=0.03)


def test_a_slender_hull_has_a_little_more_friction_than_a_plate(flow):
    layer = boundary_layer(flow)
    assert 1 < layer.friction_coefficient / schoenherr(layer.reynolds) < 1.05
    assert layer.separation_x is None


def test_separation_threatens_on_a_full_stern():
    hull = parent_hull(
        length=200, beam=34, draught=12, block_coefficient=0.82, midship_coefficient=0.995
    )
    assert 0 < boundary_layer(panel_flow(hull, 10.0)).separation_x < 40


def test_total_resistance_adds_its_parts(flow):
    pressure_area = 0.5 * 1025 * 10**2 * flow.hull.wetted_area
    expected = flow.wave_resistance + 1.2 * boundary_layer(flow).friction + 3e-4 * pressure_area
    total = total_resistance(flow, form_factor=1.2, air=1e-4, roughness=2e-4)
    assert (total.total, total.effective_power) == pytest.approx((expected, 10 * expected))


@pytest.mark.filterwarnings("ignore::shiplib.RangeWarning")
def test_the_default_form_factor_is_holtrops_and_says_so(flow):
    total = total_resistance(panel_flow(flow.hull, [10.0, 11.0]))
    assert total.form_factor == holtrop(flow.hull.particulars(), 10, edition=1984).form_factor
    assert "Holtrop" in total.form_factor_source
    assert total.total[1] > total.total[0]


def test_a_small_model_warns():
    with pytest.warns(RangeWarning, match="Reynolds"):
        boundary_layer(panel_flow(wigley_hull(length=0.5), 0.7), count=4)


def test_bad_input_is_refused(flow):
    with pytest.raises(ValueError, match="not k"):
        total_resistance(flow, form_factor=0.2)
    with pytest.raises(ValueError, match="thousand"):
        total_resistance(flow, air=1.5)
    with pytest.raises(ValueError, match="increasing"):
        grow_layer([0, 2, 1], 5.0)
    with pytest.raises(ValueError, match="speed_ratio has 2"):
        grow_layer([0, 1, 2], 5.0, [1, 1])


def test_the_layer_keeps_von_karmans_balance_of_momentum():
    # d(u²θ)/ds + u δ* du/ds is the wall's stress over the density.
    s = np.linspace(0, 100, 400)
    layer = grow_layer(s, 8.0, u := 1.2 - 0.003 * s)
    theta, displacement = layer.momentum_thickness, layer.momentum_thickness * layer.shape_factor
    gained = u[-1] ** 2 * theta[-1] - 0.003 * np.trapezoid(u * displacement, s)
    assert gained == pytest.approx(np.trapezoid(layer.skin_friction / 2, s), rel=0.015)


def test_a_plates_layer_is_as_thick_as_coless_profile_says():
    layer = grow_layer(np.linspace(0, 1, 200) ** 3, 5.0)
    wake, scale = 0.55, 0.41 * np.sqrt(2 / layer.skin_friction[-1])
    share = (1 + wake) / scale - (2 + 3.179 * wake + 1.5 * wake**2) / scale**2
    assert layer.momentum_thickness[-1] / layer.thickness[-1] == pytest.approx(share, rel=0.06)


def test_a_sudden_slowing_keeps_the_water_that_is_in_the_layer():
    # Over so short a way the layer takes in almost none.
    s = np.r_[np.linspace(0, 1, 100), 1 + np.linspace(0.0005, 0.02, 40)]
    layer = grow_layer(s, 5.0, u := np.interp(s, (1.001, 1.019), (1, 0.9)))
    flux = u * (layer.thickness - layer.shape_factor * layer.momentum_thickness)
    assert layer.shape_factor[-1] > layer.shape_factor[99] + 0.1
    assert flux[-1] == pytest.approx(flux[99], rel=0.03)
