"""Ledger rows for the thesis's use of Kracht's method: §4.5 and §6.4."""

import numpy as np

from shiplib.empirical import ittc57
from shiplib.empirical.kracht import bulb_effect
from shiplib.ledger import Ledger
from shiplib.studies.ulcs import power, printed
from shiplib.studies.ulcs.bulbs import bulb_fit
from shiplib.studies.ulcs.lines import bare_hull
from shiplib.water import SEA_WATER

_DESIGN = int(np.searchsorted(power.SPEEDS_KN, power.DESIGN_SPEED_KN))


def power_ledger() -> Ledger:
    """The optimum volume, Tables 4.3 to 4.9 and the bulbs' efficiency."""
    book = Ledger("ulcs")
    _optimum_volume(book)
    _bare_hull(book)
    _bulbs(book)
    return book


def _optimum_volume(book: Ledger) -> None:
    tabulated = 1000 * printed.hydrostatics().loc[14.5, "displacement"] / SEA_WATER.density
    why = "From the displacement of Table 2.1; the source of the printed volume is not given"
    book.compare("§4.5.3", "Displaced volume", "210382.4", tabulated, "m³", why)
    prismatic = bare_hull().hydrostatics().prismatic_coefficient
    why = "Table 2.3 also gives 0.697"
    book.compare("§4.5.3", "Prismatic coefficient", "0.674", prismatic, reason=why)
    added = [bulb_fit(name).hull.volume - bare_hull().volume for name in printed.BULBS]
    why = (
        f"0.008 of the printed volume; of Table 2.1's it is {0.008 * tabulated:.0f} m³."
        f" Our bulbs add {min(added):.0f} to {max(added):.0f} m³, fairing included"
    )
    book.compare("§4.5.3", "Optimum bulb volume", "1683.06", 0.008 * power.VOLUME, "m³", why)
    book.missing(
        "Figs. 4.9 and 4.12",
        "Kracht's charts of optimum volume and of residual power reduction",
        "0.008, and 60 readings",
        "The charts are not available to us, so the readings are inputs",
    )


def _bare_hull(book: Ledger) -> None:
    table, split = printed.bare_power(), power.thesis_split()
    gap = np.abs(split.froude - table["froude"]).max()
    why = "With 1 kn = 0.5144 m/s"
    book.claim("Table 4.3", "Froude numbers", "six decimals", f"within {gap:.0e}", gap < 1e-6, why)
    gap = 100 * np.abs(split.residual_coefficient / table["residual_coefficient"] - 1).max()
    book.claim(
        "Table 4.3, eq. 24",
        "Residual power coefficient from the delivered power",
        "10 speeds",
        f"within {gap:.2f} %",
        gap < 0.6,
        f"With a back-calculated area of {power.back_calculated_area(None):,.0f} m²."
        " Tolerance 0.6 %, which is what the rounding of C_F is worth",
    )
    others = table.drop(19)
    line = np.polyfit(others["residual_coefficient"], others["cr"], 1)
    trend = float(np.polyval(line, table.loc[19, "residual_coefficient"]))
    why = "From the straight line through the other nine rows: probably 0.774 was meant"
    book.compare("Table 4.3", "C_R × 1000 at 19 kn", "7.74", trend, reason=why, relative=0.05)
    book.missing(
        "Tables 4.3 to 4.9",
        "The columns of C_R, and the bare hull's delivered power",
        "70 and 10 values",
        "Read from Guldhammer and Harvald's charts, which we lack. Eq. 26 does not use C_R",
    )
    friction = 1000 * ittc57(printed.SHIPFLOW_REYNOLDS_AT_26_KN)
    why = "The ITTC-1957 line at the Reynolds number of Table 5.1"
    book.compare("Table 4.4, eq. 25", "C_F × 1000 at 26 kn", "1.387", friction, reason=why)
    at_design = [table.loc[25, "cf"], *(printed.kracht(b).loc[25, "cf"] for b in printed.BULBS)]
    book.claim(
        "Tables 4.3 to 4.9",
        "One friction line serves all seven hulls at 25 kn",
        "eq. 25",
        f"C_F × 1000 from {min(at_design):.2f} to {max(at_design):.2f}",
        np.ptp(at_design) <= 0.01,
        "The bare hull has the highest, which flatters every bulb at the design speed",
    )
    split_sum = np.allclose(split.effective, power.EFFICIENCY * (split.residual - split.frictional))
    book.claim(
        "Eq. 21",
        "Effective power from its residual and frictional parts",
        "their difference",
        "their sum",
        split_sum,
        "Eqs. 22 and 26 and the tables all use the sum",
    )


def _bulbs(book: Ledger) -> None:
    efficiency = {}
    for number, name in enumerate(printed.BULBS, start=4):
        table, computed = printed.kracht(name), power.thesis_power(name)
        source, area = f"Table 4.{number}", power.back_calculated_area(name)
        why = f"Wetted area back-calculated as {area:,.0f} m²"
        ratios = [computed.delivered / table["delivered"], computed.effective / table["effective"]]
        gap = 100 * np.abs(np.array(ratios) / 1000 - 1).max()
        quantity = f"{name}: delivered and effective power, 19 to 26 kn"
        found = f"within {gap:.3f} %"
        book.claim(source, quantity, "20 values", found, gap < 0.3, f"{why}. Tolerance 0.3 %")
        design = f"{table.loc[25, 'delivered']:.0f}"
        kilowatts = computed.delivered[_DESIGN] / 1000
        quantity = f"{name}: delivered power at 25 kn"
        book.compare(source, quantity, design, kilowatts, "kW", why, relative=0.003)
        efficiency[name] = bulb_effect(bare=power.thesis_split(), bulbous=computed).efficiency

    gap = np.abs(power.thesis_power("A1").delivered / 1000 - printed.kracht("A1")["delivered"])
    allowed = power.rounding_allowance() / 1000
    book.claim(
        "Table 4.4",
        "A1: eq. 26 holds to the rounding of the table's inputs",
        "10 powers, to 0.01 kW",
        f"within {gap.max():.1f} kW",
        bool(np.all(gap <= allowed)),
        f"The last digits of C_F and C_P∇R0 are worth {allowed.min():.0f} to"
        f" {allowed.max():.0f} kW, so the decimals of the power cannot be checked",
    )
    best = max(efficiency, key=lambda name: efficiency[name][_DESIGN])
    book.claim(
        "Eq. 30, Fig. 6.13; conclusion 2",
        "Most efficient bulb at 25 kn, by Kracht's method",
        "A3",
        f"{best}, at {100 * efficiency[best][_DESIGN]:.1f} %",
        best == "A3",
        "It follows from the chart readings, of which A3's is the largest",
    )
