"""A problem and its grid, written as an ordinary OpenFOAM case."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from shiplib._result import Floats
from shiplib.files.foam.formats import field_value, write, write_mesh
from shiplib.viscous.rans.faces import Faces, Indices
from shiplib.viscous.rans.grid import Grid
from shiplib.viscous.rans.problem import Problem
from shiplib.viscous.rans.schedule import time_step
from shiplib.viscous.rans.start import still_water
from shiplib.water import G

_TEMPLATES = Path(__file__).parent / "templates"
# Turbulence at the inlet: its intensity, and its viscosity over the water's.
_INTENSITY, _VISCOSITY_RATIO = 0.01, 10
_AIR_VISCOSITY_RATIO = 13
# Three rings that absorb the waves: how far out each starts, in lengths, and its rate over g/V.
_BEACHES = {0.0: 0.3, 0.1: 1.2, 0.25: 4.0}


def write_case(
    case: Path,
    problem: Problem,
    grid: Grid,
    faces: Faces,
    start: Mapping[str, Floats],
    density: float,
) -> None:
    """All but the `controlDict`. Fields that `start` lacks begin as the undisturbed stream."""
    waves, nu = problem.free_surface, problem.viscosity
    kinds = dict.fromkeys(faces.patches, "symmetry") | {"hull": "wall"}
    kinds |= dict.fromkeys(("inlet", "outlet", "top")[: 2 + waves], "patch")
    write_mesh(
        case / "constant" / "polyMesh", faces, kinds, _beaches(problem, grid) if waves else {}
    )
    shares = (0.5, 0.8, 0.6) if problem.gentle else (1, 0.92, 0.8)
    steps = dict(zip(("pressure", "velocity", "turbulence"), shares, strict=True))
    for name in ("fvSchemes", "fvSolution"):
        write(case / "system" / name, _filled(problem, name, step=time_step(problem), **steps))
    fluids = {"nu": nu, "air_nu": _AIR_VISCOSITY_RATIO * nu, "density": density}
    write(case / "constant/transportProperties", _filled(problem, "transportProperties", **fluids))
    model = "simulationType RAS;\nRAS { RASModel kOmegaSST; }"
    write(case / "constant" / "turbulenceProperties", model)
    if waves:
        gravity = f"dimensions [0 1 -2 0 0 0 0];\nvalue (0 0 {-G});"
        level = f"dimensions [0 1 0 0 0 0 0];\nvalue {problem.hull.draught};"
        write(case / "constant" / "g", gravity, "uniformDimensionedVectorField")
        write(case / "constant" / "hRef", level, "uniformDimensionedScalarField")
        beaches = (
            _filled(problem, "beach", zone=f"beach{k}", darcy=rate * G / problem.speed / nu)
            for k, rate in enumerate(_BEACHES.values())
        )
        limit = _filled(problem, "limit", fastest=2 * problem.speed)
        write(case / "constant" / "fvOptions", "\n".join([limit, *beaches]))
    _write_fields(case / "0", problem, grid, faces, start)
    (case / "case.foam").touch()


def write_controls(case: Path, problem: Problem, end: int, window: int, cores: int) -> None:
    """Run on to iteration `end`, and average over the last `window`."""
    controls = _filled(problem, "controlDict", end=end, mean_from=end - window + 1)
    write(case / "system" / "controlDict", controls)
    slices = f"numberOfSubdomains {cores};\nmethod simple;\ncoeffs {{ n ({cores} 1 1); }}"
    write(case / "system" / "decomposeParDict", slices)


def _filled(problem: Problem, name: str, **values: Any) -> str:
    kind = "free_surface" if problem.free_surface else "double_body"
    text = (_TEMPLATES / kind / name).read_text(encoding="ascii")
    return re.sub(r"<(\w+)>", lambda found: str(values[found[1]]), text)


def _beaches(problem: Problem, grid: Grid) -> dict[str, Indices]:
    """Without them waves return from the boundary, and the drag swings by more than its mean."""
    hull = problem.hull
    x, y, _ = grid.centres[grid.live].T
    ahead, astern = x - hull.forward_perpendicular, hull.aft_perpendicular - x
    abeam = y - hull.beam / 2
    outside = np.max(np.array([ahead, astern, abeam]).T / hull.length - (0.15, 0.4, 0.2), axis=1)
    ring = np.digitize(outside, list(_BEACHES))
    return {f"beach{k}": np.flatnonzero(ring == k + 1) for k in range(len(_BEACHES))}


def _write_fields(
    folder: Path, problem: Problem, grid: Grid, faces: Faces, start: Mapping[str, Floats]
) -> None:
    k, eddy = 1.5 * (_INTENSITY * problem.speed) ** 2, _VISCOSITY_RATIO * problem.viscosity
    fixed, free, leaving, derived = "fixedValue", "zeroGradient", "inletOutlet", "calculated"
    walls = ("noSlip", "omegaWallFunction", "nutUSpaldingWallFunction")
    u_wall, omega_wall, eddy_wall = ("slip", free, derived) if problem.slip else walls
    # Dimensions, the stream's value, and the condition at the hull, inlet, outlet and an open top.
    fields: dict[str, tuple[Any, ...]] = {
        "U": ("0 1 -1", (-problem.speed, 0, 0), u_wall, fixed, leaving, leaving),
        "k": ("0 2 -2", k, "kqRWallFunction", fixed, leaving, leaving),
        "omega": ("0 0 -1", k / eddy, omega_wall, fixed, leaving, leaving),
        "nut": ("0 2 -1", eddy, eddy_wall, derived, derived, derived),
    }
    inlets = {}
    if problem.free_surface:
        fields["p_rgh"] = ("1 -1 -2", 0, "fixedFluxPressure", "fixedFluxPressure", fixed, fixed)
        fields["alpha.water"] = ("0 0 0", 0, free, fixed, free, leaving)
        calm = still_water(problem, grid)[grid.live]
        start = {"alpha.water": calm, **start}
        inlets["alpha.water"] = calm[faces.owner[faces.patches["inlet"]]]
    else:
        fields["p"] = ("0 2 -2", 0, free, free, fixed)
    for name, (dimensions, stream, *conditions) in fields.items():
        lines = [f"dimensions [{dimensions} 0 0 0 0];", "boundaryField", "{"]
        lines.append('    "(centre|top|far)" { type symmetry; }')
        patches = ("hull", "inlet", "outlet", "top")[: 3 + problem.free_surface]
        for patch, condition in zip(patches, conditions, strict=False):
            value = field_value(inlets.get(name, stream) if patch == "inlet" else stream)
            inflow = f" inletValue {value};" if condition == leaving else ""
            lines.append(f"    {patch} {{ type {condition};{inflow} value {value}; }}")
        lines += ["}", f"internalField {field_value(start.get(name, stream))};"]
        write(folder / name, "\n".join(lines), f"vol{'Vector' if name == 'U' else 'Scalar'}Field")
