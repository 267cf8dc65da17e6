"""The tables of Lahlali et al. (2023), as printed in the text we used."""

from dataclasses import dataclass

import pandas as pd

LENGTH, BEAM, DRAUGHT, DEPTH = 95.0, 16.8, 6.0, 8.0
BLOCK, PRISMATIC, MIDSHIP, WATERPLANE = 0.6, 0.615, 0.987, 0.74
VOLUME, MIDSHIP_AREA, WATERPLANE_AREA, TRANSOM_AREA = 6240.0, 99.73, 1282.0, 19.4
STERN_SHAPE = 10.0

# Table 4: what the six bulbs share. Table 3 gives the same 3.6 m as the centroid's height h_B.
BULB_BREADTH, NOSE_HEIGHT, SECTION_HEIGHT, BULB_AREA = 3.0, 3.6, 5.4, 11.54
FORWARD_DRAUGHT = 5.4
# By the stern: the trim that would reconcile that forward draught with Table 3's mean.
TRIM = 2 * (DRAUGHT - FORWARD_DRAUGHT)


@dataclass(frozen=True)
class PrintedBulb:
    """A column of Table 4: L_PR [m], A_BL [m²] and V_PR [m³]."""

    length: float
    lateral_area: float
    volume: float


BULBS = {
    1: PrintedBulb(5.0, 19.71, 40.40),
    2: PrintedBulb(5.3, 21.23, 45.20),
    3: PrintedBulb(5.6, 22.79, 50.02),
    4: PrintedBulb(5.9, 24.44, 54.94),
    5: PrintedBulb(6.2, 26.12, 59.94),
    6: PrintedBulb(6.5, 27.89, 65.04),
}
INITIAL_BULB, CHOSEN_BULB = 3, 5

# Table 3 holds two ships: (volume, waterplane coefficient) from its areas, or its coefficients.
READINGS = {
    "volume": (VOLUME, WATERPLANE_AREA / (LENGTH * BEAM)),
    "coefficients": (
        PRISMATIC * MIDSHIP * LENGTH * BEAM * DRAUGHT,
        WATERPLANE,
    ),
}


def particulars() -> pd.DataFrame:
    """The rest of Table 3, each with what the main dimensions and the other entries imply."""
    box, plan = LENGTH * BEAM * DRAUGHT, LENGTH * BEAM
    block, midship = VOLUME / box, MIDSHIP_AREA / (BEAM * DRAUGHT)
    rows = [
        ("Waterline length L [m]", LENGTH, None, ""),
        ("Volume ∇ [m³]", VOLUME, BLOCK * box, "C_B L B T"),
        ("Displacement Δ [t]", 6400, 1.025 * VOLUME, "1.025 ∇"),
        ("Block coefficient C_B", BLOCK, block, "∇/(L B T)"),
        ("Prismatic coefficient C_P", PRISMATIC, VOLUME / (MIDSHIP_AREA * LENGTH), "∇/(A_M L)"),
        ("Midship coefficient C_M", MIDSHIP, midship, "A_M/(B T)"),
        ("Waterplane coefficient C_WP", WATERPLANE, WATERPLANE_AREA / plan, "A_W/(L B)"),
        ("Midship area A_M [m²]", MIDSHIP_AREA, MIDSHIP * BEAM * DRAUGHT, "C_M B T"),
        ("Waterplane area A_W [m²]", WATERPLANE_AREA, WATERPLANE * plan, "C_WP L B"),
        ("Transom area A_T [m²]", TRANSOM_AREA, None, ""),
        ("Stern shape C_stern", STERN_SHAPE, None, ""),
    ]
    return pd.DataFrame(rows, columns=["Quantity", "Printed", "Implied", "By"])


def bulb_table() -> pd.DataFrame:
    """The rows of Table 4 that change from bulb to bulb."""
    rows = [(number, b.length, b.lateral_area, b.volume) for number, b in BULBS.items()]
    return pd.DataFrame(rows, columns=["Bulb", "L_PR [m]", "A_BL [m²]", "V_PR [m³]"])
