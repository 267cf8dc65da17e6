"""What only released chapters on the pollution control vessel use."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from shiplib.display.plot import Plot
from shiplib.geometry import Hull
from shiplib.studies.pollution_vessel.analysis import (
    COLLECTING_KN,
    OPTIMISED_KN,
    SIDE,
    SIDE_SPEEDS_KN,
    Run,
    best_bulb,
    mean,
    mean_over,
    named,
    scores,
    side_height,
    side_heights,
    with_error,
)
from shiplib.studies.pollution_vessel.lines import BASELINE, VARIANTS, hulls
from shiplib.studies.pollution_vessel.printed import BEAM, CHOSEN_BULB, DEPTH, DRAUGHT, LENGTH
from shiplib.water import KNOT
from shiplib.waves import wavelength
from shiplib.waves.panels.hull_mesh import outline_of
from shiplib.waves.panels.surface_mesh import lay_out


def vessels() -> pd.DataFrame:
    """Tables 1 and 2, beside the same rows of Table 3. All three ships are of steel."""
    return pd.DataFrame(
        [
            ("Length overall [m]", 67, 65, 105),
            ("Breadth [m]", 14, 14, BEAM),
            ("Draught [m]", 5, 4.5, DRAUGHT),
            ("Depth [m]", 6, 5.5, DEPTH),
            ("Top speed [kn]", 13, 15, 18),
            ("Storage [m³]", 1050, 650, 2400),
        ],
        columns=["Quantity", "OSRV 1050", "ECOCEANE", "New concept"],
    )


def side_plot(title: str) -> Plot:
    """Empty axes for the water level along the side, with the watched stretch shaded."""
    plot = Plot("From the stern x [m]", "Level ζ [m]", title)
    return plot.span(SIDE[0], SIDE[-1], "Openings (assumed)")


def winners() -> pd.DataFrame:
    """For each variant and measure, the best bulb and its lead over No. 5 in points."""
    rows = {
        variant: {
            measure: f"No. {best_bulb(score)} ({score[5] - score[1:].min():.1f})"
            for measure, score in scores(variant).items()
        }
        for variant in VARIANTS
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("Variant")


def grid_error() -> float:
    """The most that any bulb's mean height, less No. 5's, moves on half the offsets, in points."""
    coarse = [
        Hull(x=h.x[i], z=h.z[j], half_breadth=h.half_breadth[np.ix_(i, j)], draught=h.draught)
        for h in hulls(BASELINE)
        for i, j in [[np.unique([*range(0, n, 2), n - 1]) for n in h.half_breadth.shape]]
    ]
    rough = np.array([[side_height(h, kn * KNOT) for kn in SIDE_SPEEDS_KN] for h in coarse])
    shifts = np.array(
        [
            mean_over(rough, SIDE_SPEEDS_KN, band)
            - mean_over(side_heights(BASELINE), SIDE_SPEEDS_KN, band)
            for band in (COLLECTING_KN, OPTIMISED_KN)
        ]
    )
    return float(np.abs(shifts[:, 1:] - shifts[:, [5]]).max())


def surface_panels(speed_kn: float) -> int:
    """About how many panels the standard mesh lays on the water, on one side of the ship."""
    layout = lay_out(outline_of(hulls()[CHOSEN_BULB]), wavelength(speed_kn * KNOT) / LENGTH, 1.0)
    return int(layout.covered().sum())


def verdicts(runs: Mapping[float, Run]) -> pd.DataFrame:
    """At each speed and on average, the bulbs that the mesh cannot rule out as the best."""
    measures = ("height", "by_cuts", "by_pressure")
    cases = {f"{kn:g}\u00a0kn": [getattr(run, m) for m in measures] for kn, run in runs.items()}
    cases[f"Mean, {min(runs):g} to {max(runs):g}\u00a0kn"] = [mean(runs, m) for m in measures]
    rows = [
        (
            name,
            with_error(sequences[0].less(CHOSEN_BULB), 1, 100),
            *(named(sequence.contenders()) for sequence in sequences),
        )
        for name, sequences in cases.items()
    ]
    columns = [
        "Height, No. 1 less No. 5 [cm]",
        "Flattest",
        "Least R_W",
        "The same, by pressure",
    ]
    return pd.DataFrame(rows, columns=["Speed", *columns])
