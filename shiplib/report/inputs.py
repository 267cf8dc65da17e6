"""From the command line to the notebook's cell of inputs, checked before anything slow starts."""

import argparse
import hashlib
from contextlib import suppress
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Any

from shiplib import __version__
from shiplib._checks import positive, require, within, without_warnings
from shiplib.design import Constraints, OperatingProfile, SeaTrial
from shiplib.design.baseline import HIGHEST_FROUDE, Baseline
from shiplib.design.calibration import calibration
from shiplib.design.optimiser import Problem
from shiplib.display.design_report import power_table
from shiplib.display.design_sea import added_by_sea
from shiplib.empirical import ModelTest, Operation, Propeller
from shiplib.files.foam.installation import openfoam
from shiplib.files.hulls.reading import read_hull
from shiplib.files.profiles.reading import read_profile
from shiplib.files.tank import read_model_test, read_sea_trial
from shiplib.geometry import Hull, parent_hull
from shiplib.report.wording import READING, in_command_words
from shiplib.water import KNOT, SEA_WATER, G, Water
from shiplib.waves.coarseness import too_coarse

_FORM = ("block_coefficient", "midship_coefficient", "lcb_percent")
_DIMENSIONS = ("length", "beam", "draught")
_SCREW = {"diameter": "propeller_diameter", "count": "screws"}
_SCREW |= {name: name for name in ("blades", "area_ratio", "pitch_ratio")}
_SEA = ("wave_height", "wave_period")
_TOWING = ("model_length", "form_factor", "tank_temperature")


@dataclass(frozen=True)
class Inputs:
    """Plain values only, so that `repr` writes each as a literal and never as code.

    Without a `hull` file, `reading` has the arguments of `parent_hull`.
    """

    name: str
    hull: str | None
    reading: dict[str, Any]
    speed_kn: float
    profile: str | None
    constraints: dict[str, Any]
    efficiency: float | None
    seed: int
    fair: bool
    quick: bool
    viscous: bool
    operation: dict[str, Any]
    propeller: dict[str, Any]
    towing_test: str | None
    sea_trial: str | None
    towing: dict[str, Any]
    measured_at: dict[str, Any]
    trim_table: bool
    frame_spacing: float | None
    sea: dict[str, float]

    @classmethod
    def of(cls, args: argparse.Namespace) -> "Inputs":
        given = vars(args)
        constraints = {"rules": not args.no_rules} | _taken(
            given,
            "max_length",
            "displacement_tolerance",
            "submerged",
            "cut",
            "max_protrusion",
            "keep_out",
        )
        loading = {"draught": args.test_draught, "trim": args.test_trim}
        stem = Path(args.hull.name.removesuffix(".gz")).stem if args.hull else "a new ship"
        return cls(
            name=_printable(args.name or stem),
            hull=_whole_path(args.hull),
            reading=_reading(given) if args.hull else _dimensions(given),
            speed_kn=args.speed_kn,
            profile=_whole_path(args.profile),
            constraints=constraints,
            efficiency=args.efficiency,
            seed=args.seed,
            fair=not args.no_fair,
            quick=args.quick,
            viscous=args.viscous,
            operation=_taken(given, *(item.name for item in fields(Operation) if item.init)),
            propeller=_taken({name: given[option] for name, option in _SCREW.items()}, *_SCREW),
            towing_test=_whole_path(args.towing_test),
            sea_trial=_whole_path(args.sea_trial),
            towing=_taken(given, *_TOWING),
            measured_at=_taken(loading, *loading) | _taken(given, "form_factor"),
            trim_table=args.trim_table,
            frame_spacing=args.frame_spacing,
            sea=_taken(given | {"heading_deg": args.wave_heading}, *_SEA, "heading_deg"),
        )

    @property
    def files(self) -> list[Path]:
        return [Path(f) for f in (self.hull, self.profile, self.towing_test, self.sea_trial) if f]

    def digest(self) -> str:
        """A name that changes with any option, or with the contents of any file."""
        digest = hashlib.sha256(ascii((__version__, self)).encode())
        for file in self.files:
            with suppress(OSError):
                digest.update(ascii((file.stat().st_size, file.stat().st_mtime_ns)).encode())
        return digest.hexdigest()[:16]

    def the_hull(self) -> Hull:
        return read_hull(self.hull, **self.reading) if self.hull else parent_hull(**self.reading)

    def measured(self, hull: Hull) -> ModelTest | SeaTrial | None:
        """The owner's towing test or sea trial. The model's wetted area is that of the lines."""
        if not self.towing_test:
            return read_sea_trial(self.sea_trial) if self.sea_trial else None
        length = float(within("--model-length", self.towing["model_length"], 0.2, 30, "m"))
        heat = within("--tank-temperature", self.towing.get("tank_temperature", 15), 0, 40, "°C")
        area = self._as_measured(hull).wetted_area * (length / hull.length) ** 2
        water = Water.at(float(heat), fresh=True)
        return read_model_test(self.towing_test, length=length, wetted_area=area, water=water)

    def _as_measured(self, hull: Hull) -> Hull:
        return hull.at(self.measured_at.get("draught"), self.measured_at.get("trim"))

    def check(self) -> None:
        """Raise for anything that would stop the notebook. It repeats the warnings itself."""
        try:
            with without_warnings(Warning):
                self._check_options()
                self._check_ship()
        except ValueError as error:
            raise ValueError(in_command_words(str(error))) from None

    def _check_options(self) -> None:
        positive("--speed-kn", self.speed_kn, "kn")
        if self.efficiency is not None:
            within("--efficiency", self.efficiency, 0.1, 1, cure="give a fraction, not per cent")
        if self.frame_spacing is not None:
            within("--frame-spacing", self.frame_spacing, 0.05, 5, "m", "give it in m, not mm")
        require(self.seed >= 0, "--seed", self.seed, "", "must be 0 or more")
        clashes = {
            "a propeller needs --propeller-diameter": self.propeller
            and "diameter" not in self.propeller,
            "give --efficiency or a propeller, not both": self.propeller and self.efficiency,
            "--towing-test needs --model-length": self.towing_test
            and "model_length" not in self.towing,
            "--model-length, --form-factor and --tank-temperature need --towing-test": (
                self.towing and not self.towing_test
            ),
            "--test-draught and --test-trim need --towing-test or --sea-trial": (
                self.measured_at and not (self.towing_test or self.sea_trial)
            ),
            "a sea state needs both --wave-height and --wave-period": self.sea
            and not self.sea.keys() >= set(_SEA),
            "--trim-table needs the non-linear method, so leave out --quick": self.trim_table
            and self.quick,
        }
        if fault := next((words for words, clash in clashes.items() if clash), None):
            raise ValueError(fault)
        Operation(**self.operation)
        if self.viscous:
            openfoam()

    def _check_ship(self) -> None:
        hull = self.the_hull()
        fastest = HIGHEST_FROUDE * (G * hull.length) ** 0.5 / KNOT
        rule = f"the methods end at {fastest:.1f} kn for a hull {hull.length:.4g} m long"
        require(self.speed_kn <= fastest, "--speed-kn", self.speed_kn, "kn", rule)
        measured = self.measured(hull)
        hull = hull.faired() if self.fair and too_coarse(hull) else hull
        profile = read_profile(self.profile) if self.profile else None
        if profile is not None:
            require(
                profile.speed <= fastest * KNOT,
                "a speed of the profile",
                profile.speed / KNOT,
                "kn",
                rule,
            )
        limits = Constraints(**self.constraints)
        problem = Problem.of(hull, self.speed_kn * KNOT, profile, limits, nonlinear=not self.quick)
        drive = Propeller(**self.propeller) if self.propeller else self.efficiency or 0.7
        power_table(hull, problem.baseline.profile, drive)
        if self.sea:
            added_by_sea(hull, problem.baseline.profile, self.sea)
        problem.family.allowed(problem.candidates, self.seed, 1, enough=1)

        def roughly(conditions: OperatingProfile) -> Any:
            return Baseline.estimated(hull, conditions, SEA_WATER).total

        if measured is not None:
            speeds, factor = problem.baseline.profile.speed, self.measured_at.get("form_factor")
            calibration(
                measured, self._as_measured(hull), speeds, roughly, factor, drive, SEA_WATER
            )

    def cell(self, out: Path) -> str:
        """The source of the notebook's cell of inputs."""
        source = "" if self.hull else "The lines are invented, from the main dimensions given."
        if not self.hull:
            form = ", ".join(f"{self.reading[name]:.2f}" for name in _FORM[:2])
            source += f" Their block and midship coefficients are {form}. "
        if self.files:
            source += f"Read from {' and '.join(file.name for file in self.files)}."
        profile = f"read_profile({self.profile!a})" if self.profile else "None"
        operation = f"Operation(**{self.operation!a})" if self.operation else "None"
        return "\n".join(
            [
                "from contextlib import nullcontext as recorded",  # a report computes everything
                "from shiplib.empirical import Propeller",
                "from shiplib.files import read_profile",
                "from shiplib.report.inputs import Inputs",
                "from shiplib.report.wording import in_command_words",
                f"inputs, notes.wording = {self!a}, in_command_words",
                f"NAME = {self.name!a}",
                f"SOURCE = {_printable(source).strip()!a}",
                "with notes.taken():",
                "    HULL = inputs.the_hull()",
                f"    PROFILE = {profile}",
                f"    OPERATION = {operation}",
                "    MEASURED = inputs.measured(HULL)",
                "    PROPELLER = Propeller(**inputs.propeller) if inputs.propeller else None",
                f"MEASURED_AT = {self.measured_at!r}",
                f"FAIR = {self.fair!r}",
                f"SPEED_KN = {self.speed_kn!r}",
                f"CONSTRAINTS = Constraints(**{self.constraints!r})",
                f"EFFICIENCY = {self.efficiency!r}",
                f"QUICK = {self.quick!r}",
                f"TRIM_TABLE = {self.trim_table!r}",
                f"VISCOUS = {self.viscous!r}",
                f"SEA = {self.sea or None!r}",
                f"SEED = {self.seed!r}",
                f"FRAME_SPACING = {self.frame_spacing!r}",
                f"SAVE_TO = {str(out)!a}",
            ]
        )


def _reading(given: dict[str, Any]) -> dict[str, Any]:
    if _taken(given, *_FORM):
        raise ValueError(
            "--block-coefficient, --midship-coefficient and --lcb-percent draw a hull, so they"
            " cannot go with a hull's file; leave out one or the other"
        )
    reading = _taken(given, *READING)
    if "=" in reading.get("units", ""):
        reading["units"] = dict(part.partition("=")[::2] for part in given["units"].split(","))
    return reading


def _dimensions(given: dict[str, Any]) -> dict[str, Any]:
    needed = (*_DIMENSIONS, "block_coefficient")
    if missing := [f"--{name.replace('_', '-')}" for name in needed if given[name] is None]:
        raise ValueError(f"give a hull's file, or draw one by adding {' and '.join(missing)}")
    if unused := _taken(given, *(name for name in READING if name not in _DIMENSIONS)):
        raise ValueError(f"--{next(iter(unused))} is for reading a hull's file, but none is given")
    # Jensen's rule, known second-hand, for the midship section that goes with a block coefficient.
    midship = 1 / (1 + abs(1 - given["block_coefficient"]) ** 3.5)
    return {"midship_coefficient": min(round(midship, 3), 0.998)} | _taken(
        given, *_DIMENSIONS, *_FORM
    )


def _taken(options: dict[str, Any], *names: str) -> dict[str, Any]:
    return {name: options[name] for name in names if options[name] is not None}


def _whole_path(path: Path | None) -> str | None:
    return None if path is None else str(path.expanduser().absolute())


def _printable(text: str) -> str:
    # A file's name may hold bytes that are not text, and control characters.
    return "".join(letter if letter.isprintable() else " " for letter in text)
