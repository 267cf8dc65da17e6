"""Fuels, and the IMO's carbon intensity indicator."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from shiplib._checks import non_negative, number, positive, require, warn
from shiplib._result import Result, Values, frozen, quantity


class Fuel(NamedTuple):
    """Tonnes of CO₂ from a tonne, and the lower calorific value [MJ/kg], by MEPC.364(79)."""

    carbon_factor: float
    energy: float


class _Line(NamedTuple):
    """The reference is `a` × capacity^−`c`, and the grades part at `bounds` times the required."""

    a: float
    c: float
    bounds: tuple[float, float, float, float]
    unit: str = "dwt"


FUELS = {
    "diesel": Fuel(3.206, 42.7),
    "light fuel oil": Fuel(3.151, 41.2),
    "heavy fuel oil": Fuel(3.114, 40.2),
    "propane": Fuel(3.000, 46.3),
    "butane": Fuel(3.030, 45.7),
    "ethane": Fuel(2.927, 46.4),
    "LNG": Fuel(2.750, 48.0),
    "methanol": Fuel(1.375, 19.9),
    "ethanol": Fuel(1.913, 26.8),
}
SHIP_TYPES = {
    "container ship": _Line(1984, 0.489, (0.83, 0.94, 1.07, 1.19)),
    "bulk carrier": _Line(4745, 0.622, (0.86, 0.94, 1.06, 1.18)),
    "tanker": _Line(5247, 0.610, (0.82, 0.93, 1.08, 1.28)),
    "LNG carrier": _Line(9.827, 0, (0.89, 0.98, 1.06, 1.13)),
    "ro-pax": _Line(2023, 0.460, (0.76, 0.92, 1.14, 1.30), "GT"),
    "high-speed ro-pax": _Line(4196, 0.460, (0.76, 0.92, 1.14, 1.30), "GT"),
    "cruise ship": _Line(930, 0.383, (0.87, 0.95, 1.06, 1.16), "GT"),
}
#: Per cent below the reference line, by year.
REDUCTIONS = {
    2023: 5,
    2024: 7,
    2025: 9,
    2026: 11,
    2027: 13.625,
    2028: 16.25,
    2029: 18.875,
    2030: 21.5,
}
_UNIT = "g/(t nmi)"
_ABBREVIATIONS = {
    "hfo": "heavy fuel oil",
    "lfo": "light fuel oil",
    "mgo": "diesel",
    "mdo": "diesel",
}


@dataclass(frozen=True, eq=False)
class CarbonIntensity(Result):
    """From `carbon_intensity`. `boundaries` are those between A and B, and so on down to E."""

    attained: Values = quantity(_UNIT, "Attained")
    letter: Values = quantity("", "Rating")
    required: float = quantity(_UNIT, "Required")
    reference: float = quantity(_UNIT, "Reference line")
    boundaries: tuple[float, ...] = ()


def carbon_intensity(
    ship_type: str,
    capacity: float,
    *,
    fuel_t: ArrayLike,
    distance_nmi: ArrayLike,
    year: int,
    fuel: str = "heavy fuel oil",
) -> CarbonIntensity:
    r"""A year's grams of CO₂ for each tonne of capacity and each mile, and its letter.

    .. math:: \mathrm{CII} = \frac{m \, C_F}{\mathrm{capacity} \times \mathrm{distance}}

    Parameters
    ----------
    ship_type : str
        "container ship", "bulk carrier", "tanker", "LNG carrier", "ro-pax", "high-speed ro-pax" or
        "cruise ship". The rules have lines for a few more, which we have not seen.
    capacity : float
        Deadweight [t]; gross tonnage for the last three. The rules start at 5,000 GT.
    fuel_t, distance_nmi : float or array_like
        All the fuel burnt in the calendar year [t], in port too, and the distance run [nmi].
    year : int
        2023 to 2030.
    fuel : str
        "heavy fuel oil", "light fuel oil", "diesel", "LNG", "propane", "butane", "ethane",
        "methanol" or "ethanol".

    Notes
    -----
    The corrections and voyage adjustments of MEPC.355(78) are left out, so this is no statement of
    compliance. Our sources differ on a value that lies exactly on a boundary; it gets the worse
    letter here. One gives the ro-pax line of 2021, which was replaced.

    References
    ----------
    IMO resolutions MEPC.353(78), 354(78), 364(79) and 400(83), known second-hand through programs.

    Examples
    --------
    >>> cii = carbon_intensity("container ship", 50_000, fuel_t=15_000, distance_nmi=1e5, year=2026)
    >>> round(cii.attained, 3), cii.letter
    (9.342, 'C')
    """
    kind = covered("ship type", ship_type, SHIP_TYPES)
    line, factor = SHIP_TYPES[kind], FUELS[covered("fuel", fuel, FUELS)].carbon_factor
    size = in_line = number(positive, "capacity", capacity, line.unit)
    if np.ndim(year) or year not in REDUCTIONS:
        raise ValueError(f"the year {year!r} has no required carbon intensity; choose 2023 to 2030")
    require(size >= 5000 or line.unit != "GT", "capacity", size, "GT", "the rules start at 5,000")
    if size < 5000:
        warn(f"a ship of {size:,.0f} dwt is probably under the 5,000 GT at which the rules start")
    if kind == "bulk carrier":
        in_line = min(size, 279_000)
    elif kind == "LNG carrier" and size < 100_000:
        # The two constants really do differ in their third digit.
        line = _Line(1.4479e14 if size >= 65_000 else 1.4779e14, 2.673, (0.78, 0.92, 1.10, 1.37))
        in_line = max(size, 65_000)
    reference = line.a * in_line**-line.c
    required = (1 - REDUCTIONS[year] / 100) * reference
    boundaries = tuple(required * bound for bound in line.bounds)
    grams = 1e6 * factor * non_negative("fuel_t", fuel_t, "t")
    attained = grams / (size * positive("distance_nmi", distance_nmi, "nmi"))
    if np.any(attained > 20 * reference):
        warn("the carbon intensity is over 20 times the reference: is the fuel in tonnes?")
    letters = np.array(list("ABCDE"))[np.digitize(attained, boundaries)]
    letter = letters if letters.ndim else str(letters)
    return CarbonIntensity(frozen(attained), letter, required, reference, boundaries)


def covered(what: str, name: str, known: dict[str, Fuel] | dict[str, _Line]) -> str:
    """The key that `name` spells, in any case and with any hyphens or spaces."""
    keys = {"".join(filter(str.isalpha, key.lower())): key for key in known}
    keys |= {short: key for short, key in _ABBREVIATIONS.items() if key in known}
    if (found := keys.get("".join(filter(str.isalpha, str(name).lower())))) is None:
        options = ", ".join(map(repr, known))
        raise ValueError(f"the {what} {name!r:.60} is not covered; choose one of {options}")
    return found
