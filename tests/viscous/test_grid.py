"""The mesher, which needs no OpenFOAM."""

from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import shiplib as sl
from shiplib.geometry import parent_hull, wigley_hull
from shiplib.studies.gooseneck_ferry.lines import gooseneck
from shiplib.studies.gooseneck_ferry.printed import DESIGNS
from shiplib.viscous.rans import grid as grids
from shiplib.viscous.rans.faces import faces_of
from shiplib.viscous.rans.problem import Problem, SolverError
from shiplib.viscous.rans.start import carried_over


@cache
def awkward(name):
    if name == "dome":
        slim = wigley_hull()
        x, z = np.linspace(0, 101, 203), np.linspace(-2.5, 8, 64)
        ball = 2.2**2 * (1 - ((x[:, None] - 95) / 5.5) ** 2) - (z + 0.2) ** 2
        y = np.maximum(slim.half_breadth_at(x[:, None], z.clip(max=6.25)), ball.clip(0) ** 0.5)
        return sl.Hull(x=x, z=z, half_breadth=y, draught=6.25, length=100)
    if name == "transom":
        return parent_hull(length=100, beam=16, draught=5, block_coefficient=0.6, transom_area=12)
    ferry = gooseneck(DESIGNS["Hull 02"])
    return {"gooseneck": ferry, "awash": ferry.at(5.3), "emerged": ferry.at(4.6, 1)}[name]


def made(hull, refinement, waves=False, reynolds=1e7):
    speed = 0.26 * (9.81 * hull.length) ** 0.5
    return grids.make_grid(Problem(hull, speed, reynolds, waves), refinement)


def assert_whole(grid):
    """Each cell is closed and has a volume, and the volumes come from the faces alone."""
    faces = faces_of(grid)
    a, b, c, d = faces.points[faces.corners].swapaxes(0, 1)
    areas = np.cross(c - a, d - b) / 2
    repeated = faces.corners == np.roll(faces.corners, 1, axis=1)
    middle = np.average(faces.points[faces.corners], 1, np.repeat(~repeated[..., None], 3, 2))
    parts = np.c_[areas, np.sum(areas * middle, axis=1) / 3]
    sums, inner = np.zeros((grid.live.sum(), 4)), len(faces.neighbour)
    np.add.at(sums, faces.owner, parts)
    np.subtract.at(sums, faces.neighbour, parts[:inner])
    assert abs(sums[:, :3]).max() < 1e-9 * abs(areas).max()
    assert (sums[:, 3] > 0).all() and (faces.owner[:inner] < faces.neighbour).all()
    return faces


@pytest.mark.parametrize("waves", [False, True])
@pytest.mark.parametrize("name", ["gooseneck", "awash", "emerged", "transom", "dome"])
def test_the_books_awkward_hulls_are_meshed_whole(name, waves):
    assert_whole(made(awkward(name), 0.5, waves))


@pytest.mark.parametrize("name", ["gooseneck", "transom", "dome"])
def test_the_wall_has_the_hulls_area_and_displacement(name):
    hull = awkward(name)
    faces = assert_whole(made(hull, 1, reynolds=2e9))
    areas = faces.areas("hull")
    y = faces.points[faces.corners[faces.patches["hull"]], 1].mean(axis=1)
    assert 2 * np.linalg.norm(areas, axis=1).sum() == pytest.approx(hull.wetted_area, rel=0.01)
    assert -2 * areas[:, 1] @ y == pytest.approx(hull.volume, rel=0.01)


@settings(max_examples=12)
@given(
    st.floats(0.52, 0.8), st.floats(0.35, 0.7), st.floats(0.6, 1.1), st.floats(0, 2), st.booleans()
)
@pytest.mark.filterwarnings("ignore::shiplib.RangeWarning")
def test_any_bulb_at_any_draught_is_meshed(block, height, draught, trim, waves):
    hull = parent_hull(length=150, beam=24, draught=9, block_coefficient=block)
    hull = hull.with_bulb(sl.Bulb(length=5, breadth=4, height=9 * height, area=15))
    assert_whole(made(hull.at(9 * draught, trim), 0.45, waves))


@pytest.mark.parametrize("draught", [6, 8, 8.8, 9.2, 10, 10.8])
def test_the_kcs_with_its_crown_at_the_waterline(shared, draught):
    kcs = sl.read_hull(shared / "data/hulls/kcs_offsets.csv", draught=10.8, length=230)
    assert_whole(made(kcs.at(draught), 0.7))


def test_a_sonar_dome_and_a_raked_transom(shared):
    grid = made(sl.read_hull(shared / "data/hulls/dtmb5415.stl", draught=6.15), 0.7)
    assert_whole(grid)
    assert grid.wall and grid.points[..., grid.wall, 2].min() < -2.9


def test_a_new_bow_leaves_the_sterns_stations_alone():
    hull = awkward("gooseneck")
    first, second = (made(one, 0.5).points[:, 0, 0, 0] for one in (hull, hull.without_bulb()))
    assert first[first < 78] == pytest.approx(second[second < 78], abs=1e-3)


def test_the_far_boundary_is_a_cylinder():
    far = made(awkward("gooseneck"), 0.5).points[:, :, -1, 1:]
    assert np.ptp(far, axis=0).max() < 1e-9


def test_a_fold_is_an_error_that_says_where(monkeypatch):
    wrapped = grids._wrapped

    def crossed(*arguments):
        points = wrapped(*arguments)
        points[30, [4, 6], 3] = points[30, [6, 4], 3]
        return points

    monkeypatch.setattr(grids, "_wrapped", crossed)
    with pytest.raises(SolverError, match=r"folds in \d+ cells, first near x = "):
        made(wigley_hull(), 0.5)


def test_a_field_is_carried_to_the_same_places_on_a_finer_grid():
    hull = awkward("transom")
    coarse, fine = made(hull, 0.5), made(hull, 0.7)
    carried = carried_over(Problem(hull, 8, 1e7), {"U": coarse.centres[coarse.live]}, coarse, fine)
    places = fine.centres[fine.live]
    near = np.linalg.norm(places - [50, 0, 5], axis=1) < 60
    assert np.median(np.linalg.norm(carried["U"] - places, axis=1)[near]) < 0.1


def test_the_last_digits_of_an_input_leave_the_grid_as_it_was():
    one, other = (made(awkward("transom").at(4.7 + noise), 0.4, True) for noise in (0, 1e-14))
    assert np.array_equal(one.points, other.points)
