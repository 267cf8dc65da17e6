"""What a log can hold: each channel's usual names, its units and its possible values."""

import math
import re
import unicodedata
from dataclasses import dataclass

from shiplib.water import KNOT


class LogWarning(UserWarning):
    """Something in a log was assumed, repaired or skipped, and the message says what."""


def _scales(*spellings: tuple[str, float]) -> dict[str, tuple[float, float]]:
    return {word: (factor, 0.0) for words, factor in spellings for word in words.split()}


# For each kind of quantity: a unit as `unit_key` spells it, then the factor and offset to ours.
UNITS = {
    "speed": _scales(
        ("kn kt kts knot knots knts nmh", KNOT),
        ("ms mps ms1 msec", 1),
        ("kmh kph kmph", 1 / 3.6),
        ("mph", 0.44704),
    ),
    "power": _scales(
        ("w watt watts", 1),
        ("kw kilowatt kilowatts", 1e3),
        ("mw megawatt megawatts", 1e6),
        ("hp bhp shp", 745.699872),
        ("ps cv", 735.49875),
    ),
    "torque": _scales(("nm", 1), ("knm", 1e3), ("mnm", 1e6), ("tm tfm", 9806.65)),
    "revolutions": _scales(
        ("rpm 1min min1 rmin revmin", 1), ("rps hz 1s s1 revs", 60), ("rads", 30 / math.pi)
    ),
    "length": _scales(
        ("m metre metres meter meters mtr", 1),
        ("dm", 0.1),
        ("cm", 0.01),
        ("mm", 0.001),
        ("ft feet foot", 0.3048),
        ("fathom fathoms", 1.8288),
    ),
    "angle": _scales(("deg degree degrees degs", 1), ("rad radian radians", 180 / math.pi)),
    "temperature": _scales(("degc c oc celsius degreesc degreescelsius", 1))
    | dict.fromkeys(("degf", "f", "fahrenheit"), (5 / 9, -160 / 9))
    | dict.fromkeys(("k", "kelvin"), (1.0, -273.15)),
}
UNIT_EXAMPLES = {
    "speed": "kn, m/s, km/h, mph",
    "power": "kW, MW, W, hp, PS",
    "torque": "kNm, Nm, MNm, tm",
    "revolutions": "rpm, 1/s, rad/s",
    "length": "m, cm, mm, ft, fathom",
    "angle": "deg, rad",
    "temperature": "°C, °F, K",
}


def unit_key(text: str) -> str:
    """A unit with its case, spaces and punctuation taken out."""
    # A degree sign read in the wrong code page turns into one of the other characters here.
    degrees = re.sub("[ÂВ]?[°º˚ø¡∞\ufffd]", "deg", text)
    return re.sub(r"[^a-z0-9%]", "", unicodedata.normalize("NFKC", degrees).lower())


@dataclass(frozen=True)
class Channel:
    """A measured quantity. `names` are patterns for its header, the most telling first."""

    kind: str
    usual_unit: str
    low: float
    high: float
    names: tuple[str, ...]


_SPEED = "(speed|spd|velocity)"
_DRAUGHT = "(draught|draft)(mark)?"
_FORE = "(fore?|forward|fwd|fw|fp|f|bow)"
_AFT = "(aft|after|ap|a|stern)"
_RELATIVE = "(rel|relative|app|apparent)"
_DIRECTION = "(angle|dir|direction)"
_ENGINE = r"((me|mainengine|engine)\d?)"
_SHAFT = r"((shaft|propeller|prop|propellershaft)\d?)"
_SIDE = r"(\d|port|ps|stbd|starboard|sb)?"
_TURNS = "(rpm|speed|revolutions|revs|rev)"

CHANNELS = {
    "speed_through_water": Channel(
        "speed", "kn", 0, 60 * KNOT,
        (f"stw|{_SPEED}(through|thru|thr|in)?(the)?(water|wtr)|{_SPEED}(lw|tw|log|stw)"
         f"|(log|water|doppler|dopplerlog){_SPEED}|v(tw|w)",),
    ),
    "speed_over_ground": Channel(
        "speed", "kn", 0, 60 * KNOT,
        (f"sog|{_SPEED}(over)?(the)?(ground|gnd|grnd)|{_SPEED}(vg|og|gps|sog)"
         f"|(gps|ground){_SPEED}|v(og|g)",),
    ),
    "shaft_power": Channel(
        "power", "kW", 0, 150e6,
        (f"{_SIDE}{_ENGINE}?({_SHAFT}(power|pwr)|(power|pwr){_SHAFT}){_SIDE}",
         f"{_SIDE}({_ENGINE}|propulsion|delivered|brake)?(power|pwr){_SIDE}"),
    ),
    "shaft_rpm": Channel(
        "revolutions", "rpm", 0, 3000,
        (f"{_SIDE}{_ENGINE}?({_SHAFT}{_TURNS}|{_TURNS}{_SHAFT}){_SIDE}",
         f"{_SIDE}({_ENGINE}{_TURNS}|rpm|revolutions){_SIDE}"),
    ),
    "draught_fore": Channel(
        "length", "m", 0.1, 35, (f"{_DRAUGHT}{_FORE}|{_FORE}{_DRAUGHT}|t(f|fore|fwd|fp)",)
    ),
    "draught_aft": Channel(
        "length", "m", 0.1, 35, (f"{_DRAUGHT}{_AFT}|{_AFT}{_DRAUGHT}|t(a|aft|ap)",)
    ),
    "wind_speed": Channel(
        "speed", "m/s", 0, 80,
        (f"{_RELATIVE}wind{_SPEED}?|wind{_RELATIVE}{_SPEED}|wind{_SPEED}{_RELATIVE}|aws|rws",
         f"wind{_SPEED}?"),
    ),
    "wind_angle": Channel(
        "angle", "deg", -180, 360,
        (f"{_RELATIVE}wind{_DIRECTION}|wind{_RELATIVE}{_DIRECTION}|wind{_DIRECTION}{_RELATIVE}"
         "|awa|rwa|rwd",
         f"wind{_DIRECTION}"),
    ),
    "rudder_angle": Channel("angle", "deg", -180, 360, ("(rudder|rud)(angle|position|pos)?",)),
    "depth": Channel(
        "length", "m", 0.1, 11_000,
        ("(water|sea)depth|depth(of)?water", "depth|(echosounder|sounder)(depth)?"),
    ),
    "water_temperature": Channel(
        "temperature", "°C", -3, 45,
        ("(sw|sea|seawater|water|seasurface)(temp|temperature)|sst"
         "|(temp|temperature)(sw|sea|seawater|water)",),
    ),
    # Read only to make the power, when a log has none.
    "shaft_torque": Channel("torque", "kNm", 0, 20e6, (f"{_ENGINE}?{_SHAFT}?torque{_SIDE}",)),
}  # fmt: skip
MEASURED = tuple(name for name in CHANNELS if name != "shaft_torque")
ANGLES = ("wind_angle", "rudder_angle")

LABELS = {
    "time": ("(date(and)?time|timestamp|datetimestamp)(iso)?", "(log|sample|unix)?time|epoch|t"),
    "date": ("(log|report)?date", "day"),
    "ship": ("(ship|vessel)(name)?", "(ship|vessel)(id|no|number|code)|imo(no|number)?|mmsi"),
}
