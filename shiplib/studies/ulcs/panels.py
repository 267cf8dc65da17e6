"""The six bulbs by the panel method and boundary layer, in place of SHIPFLOW."""

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from shiplib.empirical import holtrop
from shiplib.geometry import Hull
from shiplib.studies.ulcs.lines import bare_hull
from shiplib.studies.ulcs.power import DESIGN_SPEED_KN
from shiplib.studies.ulcs.waves import HULLS, NOSE_HEIGHTS, hull_named, raised_nose
from shiplib.water import KNOT, SEA_WATER
from shiplib.waves.boundary_layer import total_resistance
from shiplib.waves.panels import panel_series

PANEL_SPEEDS_KN = (21, 23, 25)
USUAL_MESHES, FINE_MESHES = (0.7, 0.85, 1.0), (0.9, 1.1, 1.3)


@dataclass(frozen=True, eq=False)
class Comparison:
    """Several hulls at one speed. Forces are in N.

    `forces` has a row for each hull: wave, its mesh error, pressure (the second estimate of the
    wave resistance) and total. `errors` holds the mesh error of each difference of two hulls.
    """

    speed: float
    forces: pd.DataFrame
    errors: pd.DataFrame
    flows: dict[Any, Any]

    @property
    def effective_power(self) -> pd.Series:
        return self.forces["total"] * self.speed


@cache
def compare_bulbs(speed_kn: float, meshes: tuple[float, ...] = USUAL_MESHES) -> Comparison:
    """The bare hull and the six bulbs."""
    return _compared({name: hull_named(name) for name in HULLS}, speed_kn * KNOT, meshes)


def at_design_speed() -> Comparison:
    """The comparison that the verdict rests on: 25 knots, on the fine meshes."""
    return compare_bulbs(DESIGN_SPEED_KN, FINE_MESHES)


@cache
def compare_nose_heights() -> Comparison:
    """A3 with its nose at each of `NOSE_HEIGHTS`, at the design speed."""
    hulls = {ratio: raised_nose(ratio) for ratio in NOSE_HEIGHTS}
    return _compared(hulls, DESIGN_SPEED_KN * KNOT, FINE_MESHES)


def allowances(speed: float) -> tuple[float, float]:
    """1 + k₁ and ΔC_F for eq. 29: Holtrop's (1984) for the bare hull, used for every hull."""
    bare = holtrop(bare_hull().particulars(), speed, edition=1984)
    pressure = SEA_WATER.density / 2 * speed**2
    return bare.form_factor, bare.correlation / (pressure * bare_hull().wetted_area)


def _compared(hulls: dict[Any, Hull], speed: float, meshes: tuple[float, ...]) -> Comparison:
    series, names = panel_series(list(hulls.values()), speed, refinements=meshes), list(hulls)
    form_factor, roughness = allowances(speed)
    forces = {
        "wave": series.wave_resistance,
        "error": series.error,
        "pressure": [flow.pressure_resistance for flow in series.flows],
        "total": [
            total_resistance(flow, form_factor=form_factor, roughness=roughness).total
            for flow in series.flows
        ],
    }
    every = np.arange(len(names))
    errors = [series.difference(every, other)[1] for other in every]
    return Comparison(
        speed,
        pd.DataFrame(forces, names),
        pd.DataFrame(errors, names, names),
        dict(zip(names, series.flows, strict=True)),
    )
