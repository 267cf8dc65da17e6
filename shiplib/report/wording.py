"""Messages that were written for Python, put into knots and the command's own options."""

import re

from shiplib.water import KNOT

READING = (
    *("draught", "length", "beam", "units", "scale", "bow", "up", "origin"),
    *("stations", "columns", "x", "z", "decimal", "sheet", "encoding"),
)
_KEYWORD = re.compile(
    rf"\b({'|'.join(READING)})="
    r'(?:"([^"]*)"|\(x, y, z\)|(\{.*?\})|(\([-\d., e]+\)|\d+(?:\.\d+)?))?'
)
_OPTIONS = (
    *("max_length", "max_protrusion", "keep_out", "displacement_tolerance", "sfoc_g_per_kwh"),
    *("days_at_sea", "other_fuel_t", "fuel_price", "carbon_price", "carbon_share", "refit_cost"),
    *("refit_year", "ship_type", "block_coefficient", "midship_coefficient", "lcb_percent"),
    *("form_factor", "area_ratio", "pitch_ratio", "frame_spacing"),
    *("wave_height", "wave_period"),
)
# Cures that the command has no option for, and doubts about numbers that it computed itself.
_PHRASES = {
    r"rules=False or bounds=": "--no-rules",
    r", or pass (speed|force|power)_unit=(\"kn\")?": "",
    r"Try nonlinear=True": "Leave out --quick",
    r"\. Try finer meshes|; try forebody=True|; try nonlinear=True|\. Use a refinement of.*": "",
    r", or solve the bow alone with forebody=True| or lower the refinement": "",
    r" and refinement [\d.]+": "",
    r"the water's momentum gives (.*) but the hull pressure gives (.*): the mesh is too coarse.*": (
        r"two estimates of the waves give \1 and \2, so the method is unsure of them"
    ),
    r"the error bars of panel_series": "its uncertainty",
    r"is the fuel (in tonnes|that of a whole year, and is the capacity right)\?": (
        "check --capacity and --other-fuel-t"
    ),
    r"\bwith_bulb\b|\bwithout_bulb\b": "a refit",
    r"^(cut|capacity|blades) is": r"--\1 is",
    r"^heading_deg is": "--wave-heading is",
    r"^diameter is": "--propeller-diameter is",
    r"a larger cut": "a larger --cut",
    r"\bthe lecture's\b": "the design",
}
_SPEED = re.compile(r"(\d+(?:\.\d+)?) m/s\b(?![\]²])")
_FORCE = re.compile(r"(\d(?:\.\d+)?e\+\d+) N\b")


def in_command_words(message: str) -> str:
    def option(match: re.Match[str]) -> str:
        if match[3]:
            return f"--{match[1]} " + re.sub(r'[{}" ]', "", match[3]).replace(":", "=")
        if match[4]:
            return f"--{match[1]} " + re.sub(r"[(),]", "", match[4])
        return f"--{match[1]}" + (f"={match[2]}" if match[2] else "")

    for phrase, better in _PHRASES.items():
        message = re.sub(phrase, better, message)
    for name in _OPTIONS:
        message = re.sub(rf"\b{name}\b", f"--{name.replace('_', '-')}", message)
    message = _SPEED.sub(lambda speed: f"{float(speed[1]) / KNOT:.3g} kn", message)
    message = _FORCE.sub(lambda force: f"{float(force[1]) / 1e3:,g} kN", message)
    return _KEYWORD.sub(option, message)
