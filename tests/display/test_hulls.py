import numpy as np
import pytest
from pytest import approx

from shiplib.display import hulls
from shiplib.display.outlines import profile
from shiplib.display.still import draw
from shiplib.geometry import Bulb, Hull, wigley_hull

BULB = Bulb(length=4, breadth=2, height=3, area=2 * np.pi, section="oval")
BULBOUS = wigley_hull().with_bulb(BULB)
BARGE = Hull(x=[0, 20], z=[0, 3], half_breadth=[[2, 2], [2, 2]], draught=1)


def test_the_profile_follows_an_ellipse_between_the_grid_lines():
    x, z = profile(BULBOUS)
    nose = x > 100.5
    assert np.hypot((x[nose] - 100) / 4, (z[nose] - 3) / 2) == approx(1, abs=0.01)


def test_the_body_plan_puts_the_bow_on_the_right():
    stern, bow = hulls.body_plan(BULBOUS).layers[:2]
    assert (np.nanmin(stern.x), np.nanmax(stern.x), np.nanmax(bow.x)) == approx((-5, 0, 5))


def test_the_scene_lies_on_the_hull_and_reaches_the_nose():
    layers = hulls.hull_scene(BULBOUS).layers
    bottom = layers[0]
    on_hull = BULBOUS.half_breadth_at(bottom.x, bottom.options["z"])
    assert abs(bottom.y) == approx(on_hull, abs=1e-9)
    assert max(layer.x.max() for layer in layers) == approx(104, abs=0.02)


@pytest.mark.parametrize("hull", [BULBOUS.at(5, 1), BARGE], ids=["trimmed", "barge"])
def test_any_hull_can_be_drawn(hull):
    views = (hulls.bow_view, hulls.bulb_sections, hulls.area_curves, hulls.hull_scene)
    panels = [*hulls.lines_plan(hull), *(view(hull) for view in views)]
    assert len(draw(panels).subfigs) == 7


def test_the_curvature_map_is_blank_off_the_bulb():
    values = hulls.curvature_map(wigley_hull(), BULB).layers[-1].options["z"]
    assert np.isfinite(values).mean() > 0.5
    assert np.isnan(values[0, -1])
    assert np.nanmin(values) > 0
