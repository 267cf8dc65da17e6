import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import dblquad, solve_ivp

from shiplib._checks import RangeWarning
from shiplib.waves.rays import (
    BowFlow,
    neck_limit,
    optimum_bulb_radius,
    shortcut_rays,
    source_doublet_body,
    steady_wavenumber,
    trace_rays,
)

STREAM = BowFlow(entrance_angle_deg=0, beam=40, draught=12)
BOW = STREAM.replace(entrance_angle_deg=15)
BULBOUS = BOW.replace(bulb_radius=4, bulb_depth=6, bulb_position=3)


def test_in_uniform_flow_rays_are_straight_and_reach_kelvins_angle():
    theta = np.array([5, 20, np.degrees(np.arctan(2**-0.5)), 50, 80])
    rays = trace_rays(STREAM, launch_angle_deg=theta)
    tangent = np.tan(np.radians(theta))[:, None]
    assert rays.y == pytest.approx(-rays.x * tangent / (1 + 2 * tangent**2), abs=1e-10)
    assert rays.divergent_angle_deg == pytest.approx(np.degrees(np.arcsin(1 / 3)), abs=1e-9)
    assert round(rays.launch_angle_deg[rays.y[:, -1].argmax()], 2) == 35.26
    assert trace_rays(STREAM).caustics.x.size == 0


def test_the_sheet_agrees_with_a_quadrature_of_point_sources():
    slope, x, y = np.tan(np.radians(15)), -7.0, 5.0

    def induced(component):
        def source(z, xi):
            return (x - xi, y)[component] / ((x - xi) ** 2 + y**2 + z**2) ** 1.5

        return 2 * slope / (4 * np.pi) * dblquad(source, -20 / slope, 0, -12, 12)[0]

    assert BOW.velocity(x, y) == pytest.approx((induced(0) - 1, induced(1)), abs=1e-8)
    assert BOW.velocity(x, -y) == pytest.approx((induced(0) - 1, -induced(1)), abs=1e-8)


def test_a_doublet_in_the_surface_merges_with_its_image_into_a_sphere():
    flow = STREAM.replace(bulb_radius=4, bulb_depth=1e-4)
    radius = 4 * 2 ** (1 / 3)
    x, y = flow.waterline()
    on_top = y > 0.5
    assert np.hypot(x, y)[on_top] == pytest.approx(radius, rel=1e-4)
    assert flow.velocity(0, radius) == pytest.approx((-1.5, 0))


@settings(max_examples=25, deadline=None)
@given(st.floats(5, 28), st.floats(0, 5), st.floats(4, 10), st.floats(0, 6))
def test_the_dispersion_relation_holds_and_rays_stay_in_the_water(angle, radius, depth, ahead):
    flow = BOW.replace(
        entrance_angle_deg=angle, bulb_radius=radius, bulb_depth=depth, bulb_position=ahead
    )
    rays = trace_rays(flow, count=20)
    # The tracer integrates k by its own equation, so this is not true by construction.
    steady = steady_wavenumber(*flow.velocity(rays.x, rays.y), rays.wave_angle_deg) / 9.81
    assert rays.wavenumber == pytest.approx(steady, rel=1e-3)
    x, y = flow.waterline()
    assert np.all(rays.y > np.interp(-rays.x, -x, y) - 0.005)


@pytest.mark.parametrize("speed", [3, 15])
def test_paths_match_hamiltons_equations_with_gravity_at_any_speed(speed):
    rays = trace_rays(BULBOUS, launch_angle_deg=[30])
    assert rays.reflected_share == 0

    def frequency(state):
        u, v = BULBOUS.velocity(*state[:2])
        return speed * (u * state[2] + v * state[3]) + np.sqrt(9.81 * np.hypot(*state[2:]))

    def hamilton(_, state):
        slope = [(frequency(state + h) - frequency(state - h)) / 2e-6 for h in 1e-6 * np.eye(4)]
        return np.array([slope[2], slope[3], -slope[0], -slope[1]]) / slope[2]

    theta, k = np.radians(rays.wave_angle_deg[0, 0]), rays.wavenumber[0, 0] * 9.81 / speed**2
    first = [rays.x[0, 0], rays.y[0, 0], k * np.cos(theta), k * np.sin(theta)]
    path = solve_ivp(hamilton, rays.x[0, [0, -1]], first, rtol=1e-8, atol=1e-10)
    assert path.y[1, -1] == pytest.approx(rays.y[0, -1], abs=1e-3)


def test_a_reflection_happens_on_the_hull_and_mirrors_the_wave():
    rays = trace_rays(BOW, launch_angle_deg=[3])
    steps = np.flatnonzero(np.diff(rays.reflections[0])) + 1
    assert steps.size > 1
    x, y = BOW.waterline()
    assert rays.y[0, steps] == pytest.approx(np.interp(-rays.x[0, steps], -x, y), abs=1e-4)
    u, v = BOW.velocity(rays.x[0], rays.y[0])
    to_stream = rays.wave_angle_deg[0] - np.degrees(np.arctan2(-v, -u))
    assert np.all(to_stream[steps - 1] < 0)
    assert np.all(to_stream[steps] > 0)


@pytest.mark.parametrize(("angle", "reflections"), [(25, 0), (4, 1), (4, 2)])
def test_a_caustic_lies_where_two_separately_traced_rays_cross(angle, reflections):
    caustics = trace_rays(BOW, launch_angle_deg=[angle]).caustics
    crossing = caustics.x[caustics.reflections == reflections][0]
    pair = trace_rays(BOW, launch_angle_deg=[0.98 * angle, 1.02 * angle])
    x = crossing * np.array([0.93, 1.07])
    first, second = (np.interp(-x, -xs, ys) for xs, ys in zip(pair.x, pair.y, strict=True))
    assert np.prod(first - second) < 0


def test_the_shortcut_follows_streamlines_and_misses_the_wedge():
    [(x, y)] = shortcut_rays(BULBOUS, [0.5])
    u, v = BULBOUS.velocity((x[1:] + x[:-1]) / 2, (y[1:] + y[:-1]) / 2)
    assert np.diff(y) / np.diff(x) == pytest.approx(v / u, abs=1e-3)
    assert y[-1] < 0.5 * trace_rays(BULBOUS).y.max()


def test_the_optimum_radius_of_a_thin_bow_is_the_least_squares_one():
    bow = BOW.replace(entrance_angle_deg=0.2, bulb_depth=6)
    x, y = np.meshgrid(np.arange(-11.99, 12, 0.02), np.arange(0.01, 12, 0.02))
    x, y = x[np.hypot(x, y) < 12], y[np.hypot(x, y) < 12]
    hull = bow.velocity(x, y)[0] + 1
    doublet = (2 * x**2 - y**2 - 36) / (x**2 + y**2 + 36) ** 2.5
    expected = np.cbrt(-(hull @ doublet) / (doublet @ doublet))
    assert optimum_bulb_radius(bow) == pytest.approx(expected, rel=0.005)
    assert optimum_bulb_radius(STREAM) == 0


def test_rays_trapped_behind_an_island_bulb_warn():
    flow = BOW.replace(bulb_radius=4.7, bulb_depth=2.2, bulb_position=12)
    with pytest.warns(RangeWarning, match="end early"):
        rays = trace_rays(flow)
    assert np.isfinite(rays.y).all()
    assert flow.waterline()[0][-1] <= -80


def test_a_source_alone_makes_rankines_half_body():
    body = source_doublet_body(strength=0, separation=1)
    assert body.nose == pytest.approx(1 + 1 / np.pi)
    assert body.x[1:] == pytest.approx(1 + body.y[1:] / np.tan(np.pi * body.y[1:]))
    assert not body.has_neck


def test_the_neck_criterion_and_its_two_exact_limits():
    assert neck_limit(0) == pytest.approx(1 / (4 * np.pi**2), rel=1e-6)
    assert neck_limit(1000) == pytest.approx(0.25, rel=1e-3)
    body = source_doublet_body(strength=0.21, separation=1000)
    assert body.has_neck
    assert body.half_breadth_at_doublet == pytest.approx(0.7, rel=2e-3)
    with pytest.raises(ValueError, match="neck breaks"):
        source_doublet_body(strength=0.24, separation=1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: BOW.replace(entrance_angle_deg=60), "half angle"),
        (lambda: BOW.replace(bulb_radius=-1), "bulb_radius is -1 m"),
        (lambda: BOW.replace(bulb_depth=0), "bulb_depth"),
        (lambda: BOW.replace(bulb_radius=[1, 2]), "one number"),
        (lambda: BOW.velocity(np.nan, 0), "finite"),
        (lambda: trace_rays(BOW, count=10**9), "count"),
        (lambda: trace_rays(BOW, count=2.5), "whole"),
        (lambda: trace_rays(BOW, launch_angle_deg=[]), "number of launch angles"),
        (lambda: trace_rays(BOW, launch_angle_deg=90), "launch_angle_deg"),
        (lambda: trace_rays(BOW, start=0), "stagnation"),
        (lambda: trace_rays(BOW, length=-5), "aft of the stem"),
        (lambda: shortcut_rays(BOW, [0]), "offsets"),
        (lambda: steady_wavenumber(-10, 0, 90), "against the stream"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
