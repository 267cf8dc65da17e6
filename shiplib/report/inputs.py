"""From the command line to the notebook's cell of inputs, checked before anything slow starts."""

import argparse
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from shiplib._checks import positive, require, within, without_warnings
from shiplib.design import Constraints
from shiplib.design.comparison import HIGHEST_FROUDE
from shiplib.design.optimiser import Problem
from shiplib.design.screening import CANDIDATES, NONLINEAR_CANDIDATES, permitted
from shiplib.display.design_report import power_table
from shiplib.empirical import Operation
from shiplib.files.foam.installation import openfoam
from shiplib.files.hulls.reading import read_hull
from shiplib.files.profiles.reading import read_profile
from shiplib.water import KNOT, G
from shiplib.waves.coarseness import too_coarse

_READING = "draught length units scale bow up origin stations columns x z decimal sheet encoding"
_READING += " beam"
_OPERATION = "fuel sfoc_g_per_kwh days_at_sea other_fuel_t fuel_price carbon_price refit_cost"
_OPERATION += " ship_type capacity"
_KEYWORD = re.compile(
    rf"\b({'|'.join(_READING.split())})=(?:\"([^\"]*)\"|\(x, y, z\)|(\{{.*?\}}))?"
)


@dataclass(frozen=True)
class Inputs:
    """Plain values only, so that `repr` writes each as a literal and never as code."""

    name: str
    hull: str
    reading: dict[str, Any]
    speed_kn: float
    profile: str | None
    constraints: dict[str, Any]
    efficiency: float | None
    seed: int
    fair: bool = True
    quick: bool = False
    viscous: bool = False
    operation: dict[str, Any] | None = None

    @classmethod
    def of(cls, args: argparse.Namespace) -> "Inputs":
        reading = {name: getattr(args, name) for name in _READING.split()}
        if args.units and "=" in args.units:
            reading["units"] = dict(part.partition("=")[::2] for part in args.units.split(","))
        constraints = {
            "rules": not args.no_rules,
            "max_length": args.max_length,
            "displacement_tolerance": args.displacement_tolerance,
            "submerged": args.submerged,
        }
        return cls(
            name=_printable(args.name or Path(args.hull.name.removesuffix(".gz")).stem),
            hull=str(args.hull.expanduser().absolute()),
            reading=_given(reading),
            speed_kn=args.speed_kn,
            profile=args.profile and str(args.profile.expanduser().absolute()),
            constraints=_given(constraints),
            efficiency=args.efficiency,
            seed=args.seed,
            fair=not args.no_fair,
            quick=args.quick,
            viscous=args.viscous,
            operation=_given({name: getattr(args, name) for name in _OPERATION.split()}),
        )

    def check(self) -> None:
        """Raise for anything that would stop the notebook. It repeats the warnings itself."""
        try:
            with without_warnings(Warning):
                self._check()
        except ValueError as error:
            raise ValueError(_in_command_words(str(error))) from None

    def _check(self) -> None:
        positive("--speed-kn", self.speed_kn, "kn")
        if self.efficiency is not None:
            within("--efficiency", self.efficiency, 0.1, 1, cure="give a fraction, not per cent")
        require(self.seed >= 0, "--seed", self.seed, "", "must be 0 or more")
        Operation(**self.operation or {})
        if self.viscous:
            openfoam()
        hull = read_hull(self.hull, **self.reading)
        fastest = HIGHEST_FROUDE * (G * hull.length) ** 0.5 / KNOT
        rule = f"the methods end at {fastest:.1f} kn for a hull {hull.length:.4g} m long"
        require(self.speed_kn <= fastest, "--speed-kn", self.speed_kn, "kn", rule)
        hull = hull.faired() if self.fair and too_coarse(hull) else hull
        profile = read_profile(self.profile) if self.profile else None
        problem = Problem.of(hull, self.speed_kn * KNOT, profile, Constraints(**self.constraints))
        power_table(hull, problem.baseline.profile, self.efficiency or 1.0)
        next(
            permitted(problem.limits, CANDIDATES if self.quick else NONLINEAR_CANDIDATES, self.seed)
        )

    def cell(self, out: Path) -> str:
        """The source of the notebook's cell of inputs."""
        files = [Path(file).name for file in (self.hull, self.profile) if file]
        source = _printable(f"Read from {' and '.join(files)}.")
        profile = f"read_profile({self.profile!a})" if self.profile else "None"
        operation = f"Operation(**{self.operation!a})" if self.operation else "None"
        return "\n".join(
            [
                "from shiplib.files import read_profile",
                f"NAME = {self.name!a}",
                f"SOURCE = {source!a}",
                "with notes.taken():",
                f"    HULL = sl.read_hull({self.hull!a}, **{self.reading!a})",
                f"    PROFILE = {profile}",
                f"    OPERATION = {operation}",
                f"FAIR = {self.fair!r}",
                f"SPEED_KN = {self.speed_kn!r}",
                f"CONSTRAINTS = Constraints(**{self.constraints!r})",
                "PROPELLER = None",
                f"EFFICIENCY = {self.efficiency!r}",
                f"QUICK = {self.quick!r}",
                f"VISCOUS = {self.viscous!r}",
                f"SEED = {self.seed!r}",
                f"SAVE_TO = {str(out)!a}",
            ]
        )


def _given(options: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _printable(text: str) -> str:
    # A file's name may hold bytes that are not text, and control characters.
    return "".join(letter if letter.isprintable() else " " for letter in text)


def _in_command_words(message: str) -> str:
    """A message written for Python's arguments, with the command's options in their place."""

    def option(match: re.Match[str]) -> str:
        if match[3]:
            return f"--{match[1]} " + re.sub(r'[{}" ]', "", match[3]).replace(":", "=")
        return f"--{match[1]}" + (f"={match[2]}" if match[2] else "")

    message = message.replace("rules=False or bounds=", "--no-rules")
    message = message.replace(', or pass speed_unit="kn"', "")
    for name in ("max_length", "displacement_tolerance", *_OPERATION.split()[1:-1]):
        message = message.replace(name, f"--{name.replace('_', '-')}")
    return _KEYWORD.sub(option, message)
