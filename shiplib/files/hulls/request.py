"""What the caller of `read_hull` has said about a file."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from shiplib._checks import one_of
from shiplib._result import Floats
from shiplib.files.account import Account
from shiplib.files.hulls.cells import HULL_UNITS, units_named
from shiplib.files.table.units import UNITS


@dataclass(frozen=True)
class Request:
    """The checked arguments, and the account that reading adds to."""

    name: str
    draught: float
    length: float | None
    beam: float | None
    units: dict[str, str]
    scale: float
    bow: str | None
    up: str
    origin: Floats | None
    account: Account
    encoding: str | None = None
    #: Which of `scale` and `up` the caller gave.
    said: frozenset[str] = frozenset()
    #: A file that was written here must open again, so it is only ever doubted.
    saved: bool = False

    @property
    def zero(self) -> Floats:
        return np.zeros(3) if self.origin is None else self.origin

    def metres(self, stated: Mapping[str, str]) -> Floats:
        """For x, y and z, the metres in one of the file's units. The caller's outrank `stated`."""
        units = {**stated, **self.units}
        return np.array([UNITS["length"][units.get(a, "m")].factor for a in "xyz"]) * self.scale

    def unit_words(self, axis: str, stated: Mapping[str, str]) -> str:
        unit = self.units.get(axis) or stated.get(axis) or "m (assumed)"
        return f"in {unit}" + f", times {self.scale:g}" * (self.scale != 1)

    def in_file_height(self, z: float) -> float:
        """A height above the baseline [m], as the file would give it."""
        axis, sign = "xyz".index(self.up[1]), 1 if self.up[0] == "+" else -1
        return float(self.zero[axis] + sign * z / self.metres({})[axis])

    def from_aft_perpendicular(self, along: Floats) -> Floats:
        """Without an origin, an x that runs aft and is positive is measured from the bow."""
        runs_aft = self.bow is not None and self.bow[0] == "-"
        from_bow = self.origin is None and runs_aft and along.mean() < 0
        return along + (self.length or -along.min()) if from_bow else along


def rotation(bow: str, up: str) -> Floats:
    """Rows that turn the file's axes into forward, to port and upward."""
    forward, upward = (np.eye(3)["xyz".index(axis[1])] * int(f"{axis[0]}1") for axis in (bow, up))
    if forward @ upward:
        raise ValueError(f"bow is {bow!r} and up is {up!r}, but they must be different axes")
    return np.array([forward, np.cross(upward, forward), upward])


def axis_units(units: str | Mapping[str, str] | None) -> dict[str, str]:
    if units is None:
        return {}
    by_axis = units if isinstance(units, Mapping) else dict.fromkeys("xyz", units)
    return {
        one_of("an axis in units", axis, tuple("xyz")): one_of(
            "units", next(iter(units_named(str(unit))), unit), HULL_UNITS
        )
        for axis, unit in by_axis.items()
    }
