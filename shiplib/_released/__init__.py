"""Keeps alive every import path that has moved, and the code that only released chapters need.

Programs, and students' copies of the chapters, use them. The package itself must not.
"""

import sys
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import find_spec
from typing import Any

from shiplib._released.calls import RETIRED

# Where to look for the names of each module that has gone, or has lost some.
MOVED = {
    "design": "files",
    "design.comparison": "_released.design",
    "design.profile_files": "files.profiles.reading",
    "display.design": "_released.design",
    "display.ferry": "studies.gooseneck_ferry.figures",
    "display.fleet": "studies.lng_fleet.figures",
    "display.flow": "_released.flows",
    "display.openings": "_released.flows",
    "display.pollution": "studies.pollution_vessel.figures",
    "display.ulcs": "studies.ulcs.figures",
    "display.ulcs_waves": "studies.ulcs.figures",
    "display.worth": "_released.design",
    "fleet": "files",
    "fleet.logs": "files",
    "geometry": "files",
    "geometry.files": "files files.hulls.writing",
    "studies.gooseneck_ferry.comparison": "studies.gooseneck_ferry.analysis",
    "studies.gooseneck_ferry.ledger_printed": "studies.gooseneck_ferry.ledger",
    "studies.gooseneck_ferry.ledger_waves": "studies.gooseneck_ferry.ledger",
    "studies.gooseneck_ferry.series": "studies.gooseneck_ferry.lines",
    "studies.holtrop_examples": "studies.holtrop.printed studies.holtrop.ledger",
    "studies.lecture": "studies.lecture.ledger",
    "studies.lng_fleet": "studies.lng_fleet.analysis studies.lng_fleet.ledger"
    " studies.lng_fleet.printed",
    "studies.pollution_vessel.analysis": "_released.pollution_vessel",
    "studies.pollution_vessel.figures": "_released.pollution_vessel",
    "studies.pollution_vessel.panel_runs": "studies.pollution_vessel.analysis",
    "studies.pollution_vessel.printed": "_released.pollution_vessel",
    "studies.pollution_vessel.regression": "studies.pollution_vessel.analysis",
    "studies.pollution_vessel.regression_rows": "studies.pollution_vessel.ledger",
    "studies.pollution_vessel.wave_rows": "studies.pollution_vessel.ledger",
    "studies.pollution_vessel.wave_theory": "studies.pollution_vessel.analysis",
    "studies.submerged_sphere": "studies.validation.lines",
    "studies.tank_data": "studies.validation.printed",
    "studies.ulcs": "studies.ulcs.lines",
    "studies.ulcs.analysis": "_released.ulcs",
    "studies.ulcs.bulbs": "studies.ulcs.lines",
    "studies.ulcs.figures": "_released.ulcs",
    "studies.ulcs.ledger_power": "studies.ulcs.ledger",
    "studies.ulcs.ledger_rays": "studies.ulcs.ledger",
    "studies.ulcs.ledger_sizing": "studies.ulcs.ledger",
    "studies.ulcs.ledger_waves": "studies.ulcs.ledger",
    "studies.ulcs.panels": "studies.ulcs.analysis",
    "studies.ulcs.power": "studies.ulcs.analysis",
    "studies.ulcs.ranking": "studies.ulcs.analysis design.ranking",
    "studies.ulcs.waves": "studies.ulcs.analysis studies.ulcs.lines",
    "studies.validation.analysis": "_released.design",
    "waves.boundary_layer": "viscous",
}
_STARRED = {
    "design": ["read_profile"],
    "fleet": ["log_report", "read_log"],
    "geometry": ["read_hull"],
}


class _Finder:
    """Makes a module that has gone, and lets it, or one that is still there, find its old names."""

    def find_spec(self, name: str, path: Any, target: Any = None) -> ModuleSpec | None:
        if not name.startswith("shiplib.") or name.removeprefix("shiplib.") not in MOVED:
            return None
        spec: Any = PathFinder.find_spec(name, path)
        if not (spec and spec.origin):
            spec = ModuleSpec(name, None, is_package=True)
        spec.loader_state, spec.loader = spec.loader, self
        return spec

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: Any) -> None:
        old = module.__name__.removeprefix("shiplib.")
        if own := module.__spec__.loader_state:
            module.__loader__ = module.__spec__.loader = own
            own.exec_module(module)
        module.__getattr__ = partial(_old_name, old)
        if old in _STARRED:
            module.__all__ += _STARRED[old]


def _old_name(old: str, name: str) -> Any:
    if name in RETIRED.get(old, ()):
        return RETIRED[old][name]
    if not name.startswith("__") or name == "__all__":
        if "__path__" in vars(_module(old)) and find_spec(f"shiplib.{old}.{name}"):
            return _module(f"{old}.{name}")
        for home in map(_module, MOVED[old].split()):
            if hasattr(home, name):
                return getattr(home, name)
    raise AttributeError(f"module 'shiplib.{old}' has no attribute {name!r}")


def _module(name: str) -> Any:
    return import_module(f"shiplib.{name}")


sys.meta_path.insert(0, _Finder())
