import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shiplib.waves.panels.sources import Sources

CORNERS = np.array([[0, 2, -1], [1, 2.2, -1], [0.8, 3, -1], [0.1, 2.7, -1.0]])
PANEL = Sources(CORNERS[None], double_body=False)


def by_quadrature(point, mirrors):
    nodes, weights = np.polynomial.legendre.leggauss(60)
    s, t = (nodes[:, None, None] + 1) / 2, (nodes[None, :, None] + 1) / 2
    a, b, c, d = CORNERS
    where = (1 - t) * ((1 - s) * a + s * b) + t * ((1 - s) * d + s * c)
    sides = np.cross((1 - t) * (b - a) + t * (c - d), (1 - s) * (d - a) + s * (c - b))
    area = np.linalg.norm(sides, axis=-1) * np.outer(weights, weights) / 4
    arms = np.array([point - where * mirror for mirror in mirrors])
    flow = area[..., None] * arms / np.linalg.norm(arms, axis=-1, keepdims=True) ** 3
    return flow.sum(axis=(0, 1, 2)) / (4 * np.pi)


@given(st.floats(-5, 5), st.floats(0, 8), st.floats(0.15, 4), st.sampled_from([-1, 1]))
def test_velocity_near_and_far_matches_quadrature(x, y, height, side):
    point = np.array([x, y, -1 + side * height])
    expected = by_quadrature(point, [(1, 1, 1), (1, -1, 1)])
    error = PANEL.velocity(np.ones(1), point[None])[0] - expected
    scale = np.linalg.norm(by_quadrature(point, [(1, 1, 1)]))
    assert np.linalg.norm(error) < 0.005 * max(scale, np.linalg.norm(expected))


def test_half_the_source_flows_out_of_each_face():
    assert PANEL.influence(PANEL.wet_side, PANEL.normal)[0, 0] == pytest.approx(0.5, abs=1e-6)


def test_no_water_crosses_the_planes_of_a_double_body():
    body = Sources(CORNERS[None], double_body=True)
    velocity = body.velocity(np.ones(1), np.array([[0.3, 0, -0.5], [0.3, 2, 0]]))
    assert [velocity[0, 1], velocity[1, 2]] == pytest.approx([0, 0], abs=1e-7)
