"""Ship resistance, waves and bulbous bow design: the package under the book Bulbous Bows.

Everything is in SI units. Names load on first use, so importing the package is quick.
"""

from importlib import import_module
from typing import Any

__version__ = "0.1.0"

_HOMES = {
    "G": "water",
    "KNOT": "water",
    "Water": "water",
    "Ship": "ship",
    "RangeWarning": "_checks",
    "holtrop": "empirical",
    "wageningen_b": "empirical",
    "Hull": "geometry",
    "Bulb": "geometry",
    "kracht_parameters": "geometry",
    "read_hull": "geometry.files",
    "michell": "waves",
    "panel_flow": "waves.panels",
    "read_log": "fleet",
    "filter_log": "fleet",
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'shiplib' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f"shiplib.{_HOMES[name]}"), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
