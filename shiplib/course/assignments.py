"""The worked answers to the three assignments. The keys name each task and its unit."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from os import PathLike
from pathlib import Path

import numpy as np
import pandas as pd

from shiplib._checks import caught_warnings, one_of, warn
from shiplib._progress import progress_bar
from shiplib.course.ships import StudentShip, student_key, student_ship
from shiplib.design import first_bulb
from shiplib.empirical import (
    Propeller,
    best_pitch,
    holtrop,
    hull_factors,
    keller_area_ratio,
    powering,
)
from shiplib.files.class_lists import read_class_list
from shiplib.files.table.numbers import spreadsheet_safe
from shiplib.geometry import kracht_parameters
from shiplib.water import KNOT
from shiplib.waves import michell
from shiplib.waves.panels import panel_series

_MOST_STUDENTS = 2000


def worked_answers(
    assignment: int,
    students: Iterable[int | str] | str | PathLike[str],
    *,
    to: str | PathLike[str] | None = None,
) -> pd.DataFrame:
    """The lecturer's answers to an assignment, for a whole class.

    Parameters
    ----------
    assignment : {1, 2, 3}
    students : iterable, or a path
        Student numbers, or a CSV, text or xlsx file of up to 2,000. The file has one column, or a
        column headed "student", "student number" or "ID".
    to : path, optional
        Also write the table to this CSV file, which must not exist yet.

    Returns
    -------
    DataFrame
        A row for each student, and a column for each numerical task, with its unit.

    Examples
    --------
    >>> worked_answers(1, [1001, 1002]).index.tolist()
    ['1001', '1002']
    """
    solve = SOLUTIONS[one_of("assignment", assignment, SOLUTIONS)]
    listed = read_class_list(students) if isinstance(students, str | PathLike) else list(students)
    if not 0 < len(listed) <= _MOST_STUDENTS:
        raise ValueError(f"the class has {len(listed)} students; give 1 to {_MOST_STUDENTS}")
    keys = pd.Index([student_key(student) for student in listed])
    if keys.has_duplicates:
        raise ValueError(f"student {keys[keys.duplicated()][0]} is listed twice; remove one entry")
    if to is not None and Path(to).exists():
        raise FileExistsError(f"{to} exists already; give `to` another name")

    progress = progress_bar(listed, desc=f"Assignment {assignment}", unit="student", delay=2)
    rows = []
    for student in progress:
        with caught_warnings() as doubts:
            rows.append(solve(student_ship(student)))
        for message, category in doubts.items():
            warn(f"student {student}: {message}", category)
    answers = pd.DataFrame(rows, index=pd.Index(map(str, listed), name="student"))
    if to is not None:
        safe = answers.rename(index=spreadsheet_safe)
        safe.to_csv(to, mode="x", encoding="utf-8-sig", float_format="%.6g")
    return answers


Answers = dict[str, float | str]
_TIP_CLEARANCE = 0.2
_LENGTH_FACTORS = (0.5, 0.75, 1.0, 1.25, 1.5)


def _speeds(own: StudentShip) -> dict[str, float]:
    return {"design": own.speed_kn * KNOT, "slow": own.slow_speed_kn * KNOT}


def _power(own: StudentShip) -> Answers:
    ship, speed, diameter = own.hull().particulars(), own.speed_kn * KNOT, own.propeller_diameter
    towed = holtrop(ship, speed)
    screw = Propeller(diameter=diameter, blades=4)
    factors = hull_factors(ship, speed, screw)
    thrust = towed.total / (1 - factors.thrust_deduction)
    depth = own.draught - _TIP_CLEARANCE - diameter / 2
    area = keller_area_ratio(thrust=thrust, diameter=diameter, blades=4, shaft_depth=depth)
    advance_speed = speed * (1 - factors.wake)
    screw = best_pitch(replace(screw, area_ratio=area), thrust=thrust, advance_speed=advance_speed)
    chain = powering(ship, list(_speeds(own).values()), screw)
    per_metre = chain.shaft_power / chain.speed
    return {
        "a: Froude number": towed.froude,
        "a: plate friction [kN]": towed.friction / 1e3,
        "b: total resistance [kN]": towed.total / 1e3,
        "b: wave share [%]": 100 * towed.wave / towed.total,
        "c: thrust [kN]": thrust / 1e3,
        "c: blade area ratio": area,
        "c: pitch ratio": screw.pitch_ratio,
        "d: rpm": 60 * chain.revolutions[0],
        "d: shaft power [kW]": chain.shaft_power[0] / 1e3,
        "e: energy saved per voyage [%]": 100 * (1 - per_metre[1] / per_metre[0]),
    }


def _first_bulb(own: StudentShip) -> Answers:
    bare, speeds = own.hull(), _speeds(own)
    first = first_bulb(bare, speeds["design"])
    measured = kracht_parameters(first.hull)
    answers: Answers = {
        "a: length [m]": first.bulb.length,
        "a: section area [m²]": first.bulb.area,
        "b: C_LPR": measured.length,
        "b: C_ABT": measured.cross_section,
        "b: C_VPR [%]": 100 * measured.volume,
        "b: rules broken": " ".join(first.broken),
    }
    bulbs = [first.bulb.replace(length=factor * first.bulb.length) for factor in _LENGTH_FACTORS]
    hulls = [bare.with_bulb(bulb) for bulb in bulbs]
    for name, speed in speeds.items():
        split = michell(first.hull, speed, bare=bare, trends_only=True)
        waves = [michell(hull, speed, trends_only=True).wave_resistance for hull in hulls]
        answers[f"c: {name}, bulb's waves [% of hull's]"] = 100 * split.bulb / split.hull
        answers[f"c: {name}, interference [% of hull's]"] = 100 * split.interference / split.hull
        answers[f"d: {name}, best length factor"] = _LENGTH_FACTORS[int(np.argmin(waves))]
    return answers


def _verdict(own: StudentShip) -> Answers:
    bare, speeds = own.hull(), _speeds(own)
    bulbous = first_bulb(bare, speeds["design"]).hull
    extra_area = bulbous.wetted_area / bare.wetted_area - 1
    answers: Answers = {"a: extra wetted area [%]": 100 * extra_area}
    saved = spent = doubt = 0.0
    for (name, speed), share in zip(speeds.items(), (0.3, 0.7), strict=True):
        towed = holtrop(bare.particulars(), speed)
        wave_saving, error = panel_series([bare, bulbous], speed).difference(0, 1)
        skin = extra_area * (towed.viscous + towed.correlation)
        answers[f"a: {name}, added friction [kN]"] = skin / 1e3
        answers[f"b: {name}, wave saving [kN]"] = wave_saving / 1e3
        answers[f"b: {name}, mesh error [kN]"] = error / 1e3
        answers[f"c: {name}, net saving [%]"] = 100 * (wave_saving - skin) / towed.total
        saved += share * speed * (wave_saving - skin)
        spent += share * speed * towed.total
        doubt += share * speed * error
    return answers | {
        "d: energy saved [%]": 100 * saved / spent,
        "d: its mesh error [%]": 100 * doubt / spent,
    }


SOLUTIONS: dict[int, Callable[[StudentShip], Answers]] = {1: _power, 2: _first_bulb, 3: _verdict}
