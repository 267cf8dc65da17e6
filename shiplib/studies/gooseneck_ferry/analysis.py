"""What the series and the named bows come to, in the terms of the study."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from shiplib._result import Floats
from shiplib.design.quadratic import Case
from shiplib.design.regression import QuadraticFit
from shiplib.empirical import ittc57
from shiplib.geometry import Hull
from shiplib.studies.gooseneck_ferry import printed
from shiplib.studies.gooseneck_ferry.printed import LENGTH, SPEED
from shiplib.viscous import AddedDrag, ViscousFlow
from shiplib.water import SEA_WATER, Water
from shiplib.waves.panels.convergence import mesh_error
from shiplib.waves.panels.flow import PanelFlow
from shiplib.waves.panels.series import PanelSeries

# The study's regions, in its stations: 0 at the aft perpendicular and 10 at the forward one.
REGIONS = {
    "Afterbody": (-np.inf, 5.0),
    "Forebody": (5.0, 9.9),
    "Stem": (9.9, 10.1),
    "Bulb": (10.1, np.inf),
}


@dataclass(frozen=True, eq=False)
class Rerun:
    """The bulbs asked for, what was built and computed, the regression [N] and its optimum."""

    cases: pd.DataFrame
    results: pd.DataFrame
    fit: QuadraticFit
    optimum: Case


@dataclass(frozen=True, eq=False)
class BowComparison:
    """Several bows on the same lines at 18 kn. Forces are in N."""

    names: list[str]
    series: PanelSeries

    @property
    def flows(self) -> dict[str, PanelFlow]:
        return dict(zip(self.names, self.series.flows, strict=True))

    def saving(self, name: str, against: str = "Reference") -> tuple[float, float]:
        """The wave resistance saved and its mesh error, in per cent of that of `against`."""
        saved, error = self.series.difference(self.names.index(against), self.names.index(name))
        percent = self.flows[against].wave_resistance / 100
        return float(saved / percent), float(error / percent)

    def on_standard_mesh(self, name: str) -> float:
        """The wave resistance that a regression of the series should predict."""
        return float(
            self.series.sequence[self.series.refinements.index(1.0), self.names.index(name)]
        )

    def forces(self) -> pd.DataFrame:
        """Each bow's wave resistance, by two estimates, and its ITTC-57 friction."""
        rows = {
            name: (flow.wave_resistance, flow.pressure_resistance, friction(flow.hull))
            for name, flow in self.flows.items()
        }
        return pd.DataFrame(rows, index=["wave", "pressure", "friction"]).T

    def running_force(self, name: str) -> tuple[Floats, Floats]:
        """`x` [m], and the force of the waves' pressure on all of the hull ahead of it."""
        flow = self.flows[name]
        x = flow.hull_pressure()[0][:, 0]
        strips = flow.resistance_along()[1] * np.diff(x)
        return x, strips.sum() - np.r_[0, np.cumsum(strips)]

    def regions(self) -> pd.DataFrame:
        """The force of the waves' pressure on each of `REGIONS`, with a row for each bow."""
        edges = LENGTH / 10 * np.array(list(REGIONS.values()))
        rows = {n: -np.diff(np.interp(edges, *self.running_force(n))).ravel() for n in self.flows}
        return pd.DataFrame(rows, index=list(REGIONS)).T

    def highest_wave(self, name: str) -> float:
        """From the lowest trough to the highest crest [m] on the study's wave cut."""
        return float(np.ptp(self.flows[name].wave_cut(printed.CUT * LENGTH)[1]))


def friction(hull: Hull, speed: float = SPEED) -> float:
    """The ship's flat-plate friction [N]."""
    reynolds = speed * LENGTH / SEA_WATER.viscosity
    return float(SEA_WATER.density / 2 * speed**2 * hull.wetted_area * ittc57(reynolds))


def model_reynolds() -> float:
    """That of the study's model, in water assumed to be fresh and at 15 °C."""
    return float(SPEED * LENGTH / printed.MODEL_SCALE**1.5 / Water.at(15, fresh=True).viscosity)


def viscous_savings(reference: ViscousFlow, hull_01: ViscousFlow, form: AddedDrag) -> pd.DataFrame:
    """Hull 01's saving [%] in each part of the model's resistance, and its uncertainty.

    That is the grid error of the difference, and the false drag that the double bodies show.
    """
    plain = form.flows[1]
    false = abs(form.numerical) * plain.total
    rows = {"Form": np.array([-form.pressure, form.uncertainty]) * plain.total / plain.pressure}
    for name in ("Pressure", "Total"):
        old, new = (
            np.array([getattr(run, f"{name.lower()}_coefficient") for run in flow.meshes])
            * (flow.total / flow.total_coefficient)
            for flow in (reference, hull_01)
        )
        error = mesh_error([run.cells ** (1 / 3) for run in reference.meshes], old - new)
        rows[name] = np.array([old[-1] - new[-1], error + false]) / old[-1]
    return 100 * pd.DataFrame(rows, index=["saving", "uncertainty"]).T


def tank_wave_resistance() -> float:
    """The reference ship's wave resistance [N] that the printed shares imply.

    The tank's water is assumed to be fresh and at 15 °C.
    """
    total = ittc57(model_reynolds()) / (1 - printed.RESIDUARY_SHARE)
    wave = total * printed.RESIDUARY_SHARE * printed.WAVE_SHARE
    return float(wave * SEA_WATER.density / 2 * SPEED**2 * printed.WETTED_AREA)
