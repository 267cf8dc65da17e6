"""What a design's saving comes to in waves."""

import numpy as np
import pandas as pd

from shiplib._result import Floats
from shiplib.design import BulbDesign, OperatingProfile
from shiplib.design.comparison import Saving
from shiplib.empirical import mean_added_resistance
from shiplib.geometry import Hull, entrance_and_run
from shiplib.water import KNOT


def added_by_sea(hull: Hull, profile: OperatingProfile, sea: dict[str, float]) -> Floats:
    """The added resistance [N] in each condition. `sea` has `mean_added_resistance`'s keywords."""
    forces = []
    for speed, draught, trim in zip(profile.speed, profile.draught, profile.trim, strict=True):
        afloat = hull.at(draught, trim)
        ends = dict(zip(("entrance", "run"), entrance_and_run(afloat), strict=True))
        options: dict = ends | sea
        forces.append(mean_added_resistance(afloat.particulars(), speed, **options))
    return np.array(forces)


def at_sea(design: BulbDesign, sea: dict[str, float]) -> tuple[str, pd.DataFrame]:
    """A paragraph, and a table of the conditions."""
    bows, profile = design.comparison, design.comparison.profile
    calm = bows.resistance[:, bows.names.index(design.reference)]
    added = added_by_sea(design.hulls[design.reference], profile, sea)
    weights = profile.share * profile.speed
    left = weights @ calm / (weights @ (calm + added))
    whole, each = (
        bows.saving(design.challenger, design.reference, by_condition=flag)
        for flag in (False, True)
    )
    diluted = Saving(left * whole.share, left * whole.uncertainty, 0.0, 0.0)
    heading = sea.get("heading_deg", 0)
    words = (
        f"**At sea, “{design.challenger}” saves {diluted}**, against {whole} in calm"
        f" water. The waves are {sea['wave_height']:g} m high, with a mean period of"
        f" {sea['wave_period']:g} s, and come from"
        f" {f'{heading:g}° off the bow' if heading else 'ahead'}. They add"
        f" {100 * (1 / left - 1):.0f} % to the effective power. The formula for that (SNNM) gives"
        " every bulb the same added resistance, so we assume that the same kilowatts are saved. A"
        " bulb that leaves the water in these waves may save less. Wind is not counted."
    )
    columns = {
        "Speed [kn]": profile.speed / KNOT,
        "Draught [m]": profile.draught,
        "Calm R_T [kN]": calm / 1e3,
        "Added by waves [kN]": added / 1e3,
        "Saving, calm [%]": 100 * each.share,
        "Saving at sea [%]": 100 * each.share * calm / (calm + added),
    }
    return words, pd.DataFrame(columns)[profile.share > 0].round(1)
