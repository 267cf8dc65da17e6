import pickle
import tracemalloc
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shiplib import RangeWarning, Water
from shiplib.geometry import Bulb, Hull, parent_hull, wigley_hull
from shiplib.water import G
from shiplib.waves.panels import forces, limits, panel_flow, panel_series, solver
from shiplib.waves.panels.hull_mesh import mesh_hull, outline_of

WIGLEY = wigley_hull(length=100)
FERRY = parent_hull(
    length=160, beam=25, draught=6.5, block_coefficient=0.53, midship_coefficient=0.95,
    transom_area=4,
)  # fmt: skip


def gooseneck(height=3.5, length=6.5):
    return FERRY.with_bulb(Bulb(length=length, breadth=3.6, height=height, area=14, rise=0.1))


@pytest.fixture(scope="module")
def flow():
    return panel_flow(WIGLEY, 10.0)


def test_froude_similarity(flow):
    model = panel_flow(wigley_hull(length=4), 2.0, water=Water(density=1000))
    assert model.wave_resistance == pytest.approx(flow.wave_resistance / 1.025 / 25**3, rel=1e-3)
    assert model.sinkage == pytest.approx(flow.sinkage / 25, rel=1e-3)


def test_speeds_broadcast(flow):
    both = panel_flow(WIGLEY, [11.0, 10.0])
    assert both.wave_resistance[1] == pytest.approx(flow.wave_resistance, rel=1e-6)
    assert both[1].unknowns == both.unknowns[1] == flow.unknowns
    assert isinstance(flow.wave_resistance, float)
    assert len(both.to_frame()) == 2
    with pytest.raises(ValueError, match="pick one"):
        both.wave_profile()


def test_a_flow_can_be_sent_to_another_process(flow):
    assert pickle.loads(pickle.dumps(flow)).elevation(0, 20) == flow.elevation(0, 20)


def test_distributions_add_up(flow):
    angle, density = flow.spectrum()
    assert np.trapezoid(density, angle) == pytest.approx(flow.wave_resistance)
    x, load = flow.resistance_along()
    assert np.trapezoid(load, x) == pytest.approx(flow.pressure_resistance, rel=0.02)


def test_waves_astern_have_kelvins_length_and_none_run_ahead(flow):
    x, height = flow.wave_cut(0)
    astern = x < -15
    crossings = x[astern][np.flatnonzero(np.diff(np.sign(height[astern])))]
    assert 2 * np.diff(crossings).mean() == pytest.approx(2 * np.pi * 10**2 / G, rel=0.1)
    assert np.abs(height[x > 125]).max() < 0.03 * np.nanmax(height)


def test_the_field_is_blank_only_inside_the_waterline(flow):
    x, y, height = flow.wave_field()
    inside = y[:, None] < WIGLEY.half_breadth_at(x, WIGLEY.draught)
    assert np.array_equal(np.isnan(height), inside)
    with pytest.raises(ValueError, match="patch of sea"):
        flow.wave_cut(5000)


def test_streamlines_lie_on_the_hull_and_run_aft(flow):
    for line in flow.streamlines(6):
        assert np.all(np.diff(line.x) < 0)
        assert line.y == pytest.approx(WIGLEY.half_breadth_at(line.x, line.z), abs=0.05)


@given(st.floats(2.5, 6.2), st.floats(2, 8), st.floats(4.5, 7), st.floats(-1, 2))
def test_the_mesh_encloses_the_hulls_volume(height, length, draught, trim):
    hull = gooseneck(height, length).at(draught, trim)
    outline = outline_of(hull)
    panels = mesh_hull(outline, 1 / 56, 1).sources
    layers = 2 * panels.centre[:, 1] * panels.normal[:, 1] * panels.area * hull.length**3
    assert layers[panels.centre[:, 0] > outline.x[1]].sum() == pytest.approx(hull.volume, rel=0.01)


def test_resistance_varies_smoothly_with_the_bulb():
    lengths = np.linspace(4, 7.5, 6)
    series = panel_series([gooseneck(length=one) for one in lengths], 10.0, refinements=[1])
    trend = np.polynomial.Polynomial.fit(lengths, series.wave_resistance, 2)
    assert series.wave_resistance == pytest.approx(trend(lengths), rel=0.002)
    assert series.error is None
    with pytest.raises(ValueError, match="two or more"):
        series.difference(1, 0)


def test_nothing_jumps_as_the_crown_comes_through_the_surface():
    hulls = [gooseneck(height) for height in np.arange(4.6, 5.85, 0.1)]
    assert hulls[0].half_breadth_at(163, 6.5) == 0 < hulls[-1].half_breadth_at(163, 6.5)
    resistance = panel_series(hulls, 10.0, refinements=[1]).wave_resistance
    assert np.abs(np.diff(resistance)).max() < 0.05 * resistance.mean()


@pytest.mark.slow
def test_error_bars_hold_on_a_much_finer_mesh():
    hulls = [FERRY, gooseneck(), gooseneck(length=4)]
    series = panel_series(hulls, 10.5)
    fine = panel_series(hulls, 10.5, refinements=[1.5]).wave_resistance
    assert np.all(np.abs(fine - series.wave_resistance) < series.error)
    change, error = series.difference([0, 2], 1)
    assert np.all(np.abs(fine[[0, 2]] - fine[1] - change) < error)
    assert error[1] < series.error[1] / 3
    assert series.difference(1, 1) == (0, 0)


def test_one_factorisation_serves_a_series(monkeypatch):
    hulls, sizes = [FERRY, gooseneck(), gooseneck(5.5)], []
    alone = panel_flow(hulls[-1], 11.0).wave_resistance
    factorise = solver.lu_factor
    monkeypatch.setattr(
        solver, "lu_factor", lambda a, **options: sizes.append(len(a)) or factorise(a, **options)
    )
    series = panel_series(hulls, 11.0, refinements=[1])
    assert len(sizes) == len(hulls) + 1
    assert series.wave_resistance[-1] == pytest.approx(alone, rel=1e-3)


def test_a_coarse_mesh_warns():
    with pytest.warns(RangeWarning, match="panels per wavelength"):
        panel_flow(WIGLEY, 9.0, refinement=0.6)


def test_knots_given_as_metres_per_second_warn():
    with pytest.warns(RangeWarning, match="KNOT"):
        panel_flow(WIGLEY, 19.0)


def test_a_box_is_solved_but_warns():
    box = Hull(x=[0, 20], z=[0, 3], half_breadth=[[2, 2], [2, 2]], draught=1)
    with pytest.warns(RangeWarning, match="square|too bluff") as caught:
        assert panel_flow(box, 4.2).wave_resistance > 0
    assert len(caught) == 2


def test_too_large_a_problem_is_refused_before_allocating(monkeypatch):
    monkeypatch.setattr(limits.psutil, "virtual_memory", lambda: SimpleNamespace(available=2e9))
    tracemalloc.start()
    with pytest.raises(ValueError, match="GB of memory is free"):
        panel_flow(WIGLEY, [10.0, 2.0])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20e6


@pytest.mark.parametrize("speed", [0, -1, np.nan, [], "fast", 1e-3, 1e4])
def test_meaningless_speeds_are_refused(speed):
    with pytest.raises(ValueError, match="speed"):
        panel_flow(WIGLEY, speed)


def test_other_bad_input_is_refused():
    with pytest.raises(ValueError, match="must be a Hull"):
        panel_flow(WIGLEY.particulars(), 10)
    with pytest.raises(ValueError, match="refinement"):
        panel_flow(WIGLEY, 10, refinement=0)
    with pytest.raises(ValueError, match="one speed"):
        panel_series(WIGLEY, [9, 10])
    with pytest.raises(ValueError, match="at least one hull"):
        panel_series([], 10)


def test_water_piled_against_the_bow_pushes_it_back_with_its_weight():
    mesh, level = panel_flow(wigley_hull(), 10.0, refinement=0.8)._waves.hull, 0.01
    # With g/V² = 10, this speed lifts the water by `level`, on the front half alone.
    speed = np.where(mesh.sources.centre[:, 0] > 0.5, np.sqrt(1 - 20 * level), 1)
    velocity = np.outer(speed, [-1, 0, 0])
    push = forces.linear_drag(mesh, velocity, velocity, 10).sum()
    assert push == pytest.approx(10 * level**2 / 2 * 0.1, rel=0.02)
