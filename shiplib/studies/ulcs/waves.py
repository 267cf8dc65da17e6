"""The six bulbs by ray theory, by Michell's integral and by Holtrop's regression."""

from functools import cache
from itertools import product
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from shiplib._checks import one_of
from shiplib.empirical import holtrop
from shiplib.geometry import Hull, kracht_parameters
from shiplib.ship import Ship
from shiplib.studies.ulcs.bulbs import bulb_fit, bulbous_hull
from shiplib.studies.ulcs.lines import BEAM, DRAUGHT, LENGTH, bare_hull
from shiplib.studies.ulcs.power import DESIGN_SPEED_KN, EFFICIENCY
from shiplib.studies.ulcs.printed import BULBS
from shiplib.water import KNOT, SEA_WATER
from shiplib.waves import michell, rays, wave_profile

DESIGN_SPEED = DESIGN_SPEED_KN * KNOT
HULLS = ("Bare", *BULBS)
PLACES = ("At the stem", "At the nose")
RAY_LENGTH = 80.0
NOSE_HEIGHTS = (0.4, 0.5, 0.6, 0.7, 0.8, 0.9)


def hull_named(name: str) -> Hull:
    """One of `HULLS`."""
    return bare_hull() if name == "Bare" else bulbous_hull(name)


@cache
def bow_flow(name: str, place: str = PLACES[0]) -> rays.BowFlow:
    """A hull's bow as a wedge, and its bulb as a sphere with the same section and centroid.

    The thesis puts the doublet at the stem. "At the nose" moves it forward until the sphere
    reaches as far as the bulb.
    """
    run = LENGTH / 20
    slope = bare_hull().half_breadth_at(LENGTH - run, DRAUGHT) / run
    bow = rays.BowFlow(entrance_angle_deg=np.degrees(np.arctan(slope)), beam=BEAM, draught=DRAUGHT)
    if name == "Bare":
        return bow
    bulb = kracht_parameters(bulbous_hull(name))
    radius = np.sqrt(bulb.section_area / np.pi)
    ahead = 0 if one_of("place", place, PLACES) == PLACES[0] else bulb.protruding_length - radius
    return bow.replace(
        bulb_radius=radius, bulb_depth=DRAUGHT - bulb.section_centre, bulb_position=ahead
    )


@cache
def ray_measures() -> pd.DataFrame:
    """Divergent angle [°] and share of rays in a secondary caustic, by hull, place and start."""
    rows = {}
    for name, place, start in product(HULLS, PLACES, (0.05, 0.1, 0.2)):
        flow = bow_flow(name, place)
        fan = rays.trace_rays(flow, count=90, start=start * DRAUGHT, length=RAY_LENGTH)
        rows[name, place, start] = fan.divergent_angle_deg, fan.secondary_caustic_share
    frame = pd.DataFrame(rows, index=["angle", "caustic"]).T
    return frame.rename_axis(["hull", "place", "start"])


def michell_coefficients(name: str, speed: ArrayLike) -> pd.DataFrame:
    """C_W × 1000 of hull, bulb, their interference and the whole, on the bare hull's area.

    The bulb is simply added, so that its own term holds no change to the forebody.
    """
    split = michell(bulb_fit(name).hull, speed, trends_only=True)
    scale = 2000 / (SEA_WATER.density * split.speed**2 * bare_hull().wetted_area)
    parts = ("hull", "bulb", "interference", "wave_resistance")
    return pd.DataFrame({part: np.atleast_1d(getattr(split, part) * scale) for part in parts})


@cache
def michell_ratios() -> pd.DataFrame:
    """Michell's wave resistance over the bare hull's at 25 kn, for four ways of modelling it.

    The first column, constant displacement and a dry transom, is the one the book quotes.
    """
    columns = {}
    for fined, transom in product((True, False), ("dry", "wet")):
        hulls = [bulbous_hull(name) if fined else bulb_fit(name).hull for name in BULBS]
        bare, *others = (_michell(hull, transom) for hull in [bare_hull(), *hulls])
        columns[f"{'fined' if fined else 'added'}, {transom}"] = np.array(others) / bare
    return pd.DataFrame(columns, index=BULBS)


@cache
def michell_bow_wave() -> pd.DataFrame:
    """Michell's water level [m] at 25 kn: at the forward perpendicular, and at the bow crest."""
    x = LENGTH + np.arange(-40.0, 20.0)
    levels = {name: wave_profile(hull_named(name), DESIGN_SPEED, x) for name in HULLS}
    rows = {name: (np.interp(LENGTH, x, level), level.max()) for name, level in levels.items()}
    return pd.DataFrame(rows, index=["perpendicular", "crest"]).T


@cache
def raised_nose(height_ratio: float) -> Hull:
    """A3 with its nose at `height_ratio` × draught, and its section where it was."""
    bulb = bulb_fit("A3").bulb.replace(height=height_ratio * DRAUGHT)
    # A section follows its nose upwards if there is room. A3's stands on the keel: leave it none.
    snug = bare_hull().at(draught=bulb.section_height)
    return snug.with_bulb(bulb, constant_displacement=True).at(draught=DRAUGHT)


@cache
def michell_by_nose_height() -> pd.Series:
    """Michell's wave resistance [N] with A3 at 25 kn, at each of `NOSE_HEIGHTS`."""
    return pd.Series([_michell(raised_nose(ratio)) for ratio in NOSE_HEIGHTS], NOSE_HEIGHTS)


def holtrop_power() -> pd.DataFrame:
    """Delivered power [W] at 25 kn by Holtrop (1982) with η_D = 0.7.

    The thesis does not give the sections' centroids, so the column "lowered" has each half a
    metre below ours, as a measure of that doubt.
    """
    ships = pd.concat([hull_named(name).particulars().to_frame() for name in HULLS])
    centres = np.maximum(ships["bulb_centre"].to_numpy() - [[0], [0.5]], 0)
    fleet = Ship(**{**ships, "bulb_centre": centres})
    delivered = holtrop(fleet, DESIGN_SPEED, edition=1982).effective_power / EFFICIENCY
    return pd.DataFrame(delivered.T, HULLS, ["power", "lowered"])


def _michell(hull: Hull, transom: Any = "dry") -> float:
    return michell(hull, DESIGN_SPEED, bare=hull, transom=transom, trends_only=True).wave_resistance
