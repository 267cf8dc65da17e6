"""One model of the stern, from a counter to a dry transom."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.interpolate import PchipInterpolator

from shiplib import G, Hull, Water, hull_resistance, panel_flow, towed_hull
from shiplib.geometry import parent_hull
from shiplib.geometry.offsets import interpolate
from shiplib.waves.panels import stern
from shiplib.waves.panels.wetted import body_of

pytestmark = pytest.mark.filterwarnings("ignore:.*(per wavelength|breaking waves|too coarse)")
FRIGATE = {"length": 125, "beam": 14.5, "draught": 4.5, "block_coefficient": 0.49}
FRIGATE["midship_coefficient"] = 0.82
BODIES = [body_of(towed_hull(name)) for name in ("KCS", "Delft 3", "Wigley")]


@given(st.sampled_from(BODIES), st.floats(0.12, 0.8))
def test_dead_water_only_adds_to_the_after_body_and_closes_gently(body, froude):
    closed = stern.with_tail(body, froude**-2)
    hull = interpolate(body.x, body.z, body.y, closed.x[:, None], closed.z)
    aft = closed.x < body.midships
    assert np.all(closed.y >= hull - 1e-6) and closed.y[~aft] == pytest.approx(hull[~aft], abs=1e-6)
    assert not closed.y[0].any()
    slopes = np.diff(closed.y[aft], axis=0) / np.diff(closed.x[aft])[:, None]
    assert slopes.max() < stern.CLOSING_SLOPE + 1e-3


@given(st.floats(0.002, 0.05), st.floats(0.5, 1))
def test_a_transom_dries_by_the_published_law_in_the_water_that_reaches_it(depth, speed):
    froude = np.array([0.4, 2.44, 6])
    slow, middle, fast = stern.dry_share(np.array(depth), speed, speed**2 / depth / froude**2)
    assert slow < 0.01 and middle == pytest.approx(np.tanh(1)) and fast > 0.99


def steps(totals):
    """The largest miss of a value from the line through its neighbours, as a share of it."""
    return np.abs(np.diff(np.log(totals), 2)).max() / 2


@pytest.mark.slow
def test_a_frigate_is_smooth_in_speed_on_a_searchs_mesh():
    speeds = np.arange(0.22, 0.261, 0.005) * np.sqrt(G * 125)
    found = hull_resistance(parent_hull(**FRIGATE, transom_area=6), speeds, refinement=0.5)
    assert steps(found.total) < 0.005


@pytest.mark.slow
def test_nothing_jumps_as_a_transom_leaves_the_water():
    frigate, speed = parent_hull(**FRIGATE, transom_area=3), 0.3 * np.sqrt(G * 125)
    hulls = [frigate.at(trim=trim) for trim in np.arange(-2, 0.1, 0.25)]
    assert steps([hull_resistance(hull, speed, refinement=0.5).total for hull in hulls]) < 0.01


@pytest.mark.slow
def test_athenas_deep_transom_follows_the_tank(shared):
    folder = shared / "reference/tank"
    table = pd.read_csv(folder / "athena_offsets.csv", comment="#", index_col=0)
    stations, z = table.index[1:].astype(float), np.linspace(0, 1.5, 61)
    # The keel aft is the source's. Forward, it is read from where the offsets begin.
    places = [0, 0.5, 2, 3, 13, 18, 19, 19.5, 20]
    keels = np.interp(stations, places, [0.75, 0.125, 0.1, 0, 0, 0.482, 0.565, 0.613, 0.638])
    sections = []
    for row, keel in zip((table.iloc[1:] * table.iloc[0] * 0.418).to_numpy(), keels, strict=True):
        known = np.r_[keel, table.columns.astype(float)[row > 0]], np.r_[0, row[row > 0]]
        sections.append(PchipInterpolator(*known)(np.maximum(z, keel)))
    x = (20 - stations[::-1]) / 20 * 5.69
    model = Hull(x=x, z=z * 0.183, half_breadth=np.maximum(sections[::-1], 0), draught=0.183)
    tank = pd.read_csv(folder / "athena.csv", comment="#", index_col=0)
    froude, water = np.array([0.35, 0.48, 0.65]), Water.at(18, fresh=True)
    speeds = froude * np.sqrt(G * 5.69)
    unit = water.density / 2 * speeds**2 * 4.222 / 1000
    free = hull_resistance(model, speeds, water=water, model=True).total
    assert free == pytest.approx(unit * tank.CT_free_e3[froude].to_numpy(), rel=0.04)
    held = panel_flow(model, speeds, nonlinear=True, refinement=0.8, water=water).wave_resistance
    miss = held / unit - tank.CR_fixed_e3[froude].to_numpy()
    assert np.all(abs(miss) < 0.06 * tank.CT_fixed_e3[froude].to_numpy())
