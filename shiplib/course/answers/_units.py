"""The other units in which a student may give an answer, and the slips that follow from them."""

from math import degrees

from shiplib.water import KNOT

#: For the unit that an exercise asks for, what one of each other unit is worth in it.
UNITS: dict[str, dict[str, float]] = {
    "fraction": {"%": 0.01, "per cent": 0.01, "percent": 0.01},
    "%": {"per cent": 1, "percent": 1},
    "points": {"%": 1, "point": 1, "percentage points": 1},
    "hours": {"h": 1, "hr": 1, "hrs": 1, "hour": 1, "min": 1 / 60, "minutes": 1 / 60},
    "years": {"y": 1, "yr": 1, "year": 1, "months": 1 / 12},
    "kn": {"kt": 1, "kts": 1, "knot": 1, "knots": 1, "m/s": 1 / KNOT},
    "m/s": {"kn": KNOT, "knots": KNOT},
    "m": {"metre": 1, "metres": 1, "meters": 1, "cm": 0.01, "mm": 1e-3},
    "mm": {"cm": 10, "m": 1e3},
    "m³": {"m3": 1, "m^3": 1},
    "m³/s": {"m3/s": 1, "m^3/s": 1},
    "N": {"kN": 1e3},
    "kN": {"N": 1e-3, "MN": 1e3},
    "kW": {"W": 1e-3, "MW": 1e3},
    "MW": {"kW": 1e-3, "W": 1e-6},
    "t": {"tonnes": 1, "kg": 1e-3},
    "°": {"deg": 1, "degrees": 1, "rad": degrees(1)},
}
_SLIPS: dict[str, list[tuple[float, str]]] = {
    "fraction": [(100, "That is in per cent, and the exercise asks for a fraction.")],
    "%": [(0.01, "That is a fraction, and the exercise asks for per cent.")],
}


def unit_slips(unit: str) -> list[tuple[float, str]]:
    """The factor by which an answer in a neighbouring unit is wrong, and a hint for it."""
    others = [(name, worth) for name, worth in UNITS.get(unit, {}).items() if worth != 1]
    return _SLIPS.get(unit) or [
        (1 / worth, f"It looks like {name} for {unit}. Check the unit.")
        for name, worth in others
        if name not in ("kn", "cm")
    ]
