"""OpenFOAM's text files: meshes and fields out, fields and histories back."""

import re
from collections.abc import Mapping
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from shiplib._result import Floats
from shiplib.viscous.rans.faces import Faces, Indices


def write(path: Path, body: str, kind: str = "dictionary") -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    header = f"FoamFile {{ version 2.0; format ascii; class {kind}; object {path.name}; }}"
    path.write_text(f"{header}\n\n{body}\n", encoding="ascii")


def listed(values: NDArray, number: str = "%.7g") -> str:
    row = f"({number} {number} {number})\n" if values.ndim > 1 else f"{number}\n"
    return f"{len(values)}\n(\n{(row * len(values)) % tuple(values.ravel().tolist())})"


def field_value(values: Floats | float | tuple[float, ...]) -> str:
    if isinstance(values, np.ndarray):
        return f"nonuniform List<{'vector' if values.ndim > 1 else 'scalar'}> {listed(values)}"
    return f"uniform {values}".replace(",", "")


def write_mesh(
    folder: Path, faces: Faces, kinds: Mapping[str, str], zones: Mapping[str, Indices]
) -> None:
    polygons = (
        "4({} {} {} {})".format(*face) if len(set(face)) == 4 else _triangle(face)
        for face in faces.corners.tolist()
    )
    write(folder / "points", listed(faces.points, "%.13g"), "vectorField")
    write(folder / "faces", "\n".join([str(len(faces.corners)), "(", *polygons, ")"]), "faceList")
    write(folder / "owner", listed(faces.owner, "%d"), "labelList")
    write(folder / "neighbour", listed(faces.neighbour, "%d"), "labelList")
    patches = "".join(
        f"{name} {{ type {kinds[name]}; nFaces {at.stop - at.start}; startFace {at.start}; }}\n"
        for name, at in faces.patches.items()
    )
    write(folder / "boundary", f"{len(faces.patches)}\n(\n{patches})", "polyBoundaryMesh")
    entries = "".join(
        f"{name} {{ type cellZone; cellLabels List<label> {listed(cells, '%d')}; }}\n"
        for name, cells in zones.items()
    )
    write(folder / "cellZones", f"{len(zones)}\n(\n{entries})", "regIOobject")


def _triangle(face: list[int]) -> str:
    return "3({} {} {})".format(*dict.fromkeys(face))


def read_field(path: Path, count: int, patch: str | None = None) -> Floats:
    """The `count` values in the cells, or on one patch."""
    text = path.read_text(encoding="ascii")
    start = rf"\b{patch}\s*\{{[^}}]*?\bvalue" if patch else "internalField"
    found = re.search(start + r"\s+(?:uniform|nonuniform\s+List<\w+>\s*\d+)([^;]*);", text)
    if not found:
        raise ValueError(f"{path} holds no values")
    numbers = np.array(re.sub(r"[(){}]", " ", found[1]).split(), float)
    shape = (3,) if "volVectorField" in text[:1000] else ()
    return np.broadcast_to(numbers.reshape(-1, *shape), (count, *shape))


def read_forces(case: Path) -> Floats:
    """The x components of pressure and friction at each iteration, over all restarts."""
    runs = sorted((case / "postProcessing" / "forces").iterdir(), key=lambda run: float(run.name))
    lines = (line for run in runs for line in (run / "force.dat").read_text("ascii").splitlines())
    rows = [re.sub("[()]", " ", line).split() for line in lines if line[:1] not in ("#", "")]
    return np.array(rows, float)[:, [4, 7]]
