"""From a mesh or a CAD file to half-breadths in the ship's axes."""

import re
from dataclasses import replace

import numpy as np

from shiplib._checks import warn
from shiplib._result import Floats
from shiplib.files.hulls import plausibility
from shiplib.files.hulls.cad import cad_triangles
from shiplib.files.hulls.mesh import below_fore_deck, mesh_offsets
from shiplib.files.hulls.placing import MisfitError, placed
from shiplib.files.hulls.request import Request, rotation
from shiplib.files.hulls.triangles import gdf_triangles, obj_triangles, stl_triangles
from shiplib.geometry.facets import Facets

_KINDS = {kind: kind for kind in ("stl", "obj", "gdf", "iges", "step")}
_KINDS |= {"igs": "iges", "stp": "step"}
_PLACE = "With length= and beam= it is placed for you. Or give its axes with bow= and up="
_STARTS = {
    "stl": rb"(?is).*facet\s+normal",
    "gdf": rb"(?i).*\n.*ULEN.*GRAV",
    "step": rb"\W*ISO-10303-21",
    "iges": rb".{72}S[ 0]+1\s",
}


def surface_kind(suffix: str, start: bytes) -> str | None:
    """Which kind of surface a file holds, by its name or its first bytes. None means a table."""
    shown = (kind for kind, pattern in _STARTS.items() if re.match(pattern, start))
    return _KINDS.get(suffix) or next(shown, None)


def surface_offsets(data: bytes, kind: str, asked: Request) -> tuple[Facets, Request]:
    """The surface and its offsets [m], and the request as the file completes it."""
    name, encoding, stated = asked.name, asked.encoding, {}
    if kind in ("iges", "step"):
        triangles, unit = cad_triangles(data, name, kind, asked.account)
        stated = dict.fromkeys("xyz", unit.symbol)
        asked = _with_origin_in_file_units(asked, triangles, unit.factor, unit.symbol)
    elif kind == "gdf":
        triangles, symbol = gdf_triangles(data, name, encoding)
        stated = dict.fromkeys("xyz", symbol)
    else:
        triangles = (stl_triangles if kind == "stl" else obj_triangles)(data, name, encoding)
    # WAMIT's origin is on the waterline, so its files always need placing.
    if not ((asked.beam and asked.length) or (kind == "gdf" and asked.origin is None)):
        return _sampled(triangles, kind, asked, stated)
    try:
        return _sampled(triangles, kind, placed(triangles, asked, stated), stated)
    except MisfitError as misfit:
        try:
            found = _sampled(triangles, kind, asked, stated)
        except ValueError:
            raise ValueError(str(misfit)) from None
        warn(f"{misfit}. It was read as it stands")
        return found


def _sampled(
    triangles: Floats, kind: str, asked: Request, stated: dict[str, str]
) -> tuple[Facets, Request]:
    name, units = asked.name, asked.unit_words("x", stated)
    detail = f"{kind.upper()}, {units}: {len(triangles):,} triangles"
    low, high = triangles.min(axis=(0, 1)), triangles.max(axis=(0, 1))
    spans = ", ".join(f"{k} = {a:.5g} to {b:.5g}" for k, a, b in zip("xyz", low, high, strict=True))
    triangles = (triangles - asked.zero) * asked.metres(stated)
    asked = replace(asked, units=stated | asked.units)
    triangles = triangles @ _rotation(name, triangles, asked.bow, asked.up).T
    triangles[..., 0] = asked.from_aft_perpendicular(triangles[..., 0])
    along, across, upward = triangles.reshape(-1, 3).T
    try:
        plausibility.check_size(name, along, upward, np.ptp(across), asked.draught, asked.length)
    except ValueError as error:
        own = f" {stated['x']}" if stated else ""
        raise ValueError(f"{error}. The file itself spans {spans}{own}. {_PLACE}") from None
    facets = mesh_offsets(triangles, asked)
    x, z, y = facets.x, facets.z, facets.y
    widths = 2 * np.array([y.max(), y[:, z <= max(asked.draught, z[0])].max()])
    if asked.beam is not None and abs(widths / asked.beam - 1).min() > 0.1:
        raise ValueError(
            f"beam is {asked.beam:g} m, but {name} is {2 * y.max():.5g} m wide; check units="
        )
    z, y = below_fore_deck(x, z, y, asked.draught, asked.length)

    half = np.ptp(across) < 1.5 * abs(across).max()
    note = asked.account.note
    note("surface", "read from", detail + ", of half a hull, which was mirrored" * bool(half))
    if not any(finding == "inferred" for _, finding, *_ in asked.account):
        note("axes", "assumed", f"{asked.bow or '+x'} points forward and {asked.up} up")
    note("half-breadths", "made", f"by rays at {x.size} stations and {z.size} waterlines")
    if z[-1] < upward.max():
        note("surface", "not used", f"all above the fore deck, at z = {z[-1]:.4g} m")
    return replace(facets, z=z, y=y), asked


def _with_origin_in_file_units(
    asked: Request, triangles: Floats, metres: float, unit: str
) -> Request:
    """A CAD file does not show its numbers, so an origin may well have been given in metres."""
    axis = "xyz".index(asked.up[1])
    heights, base = triangles[..., axis], asked.zero[axis]
    keel = heights.min() if asked.up[0] == "+" else heights.max()
    if asked.units or not abs(base / metres - keel) < 0.03 * np.ptp(heights) < abs(base - keel):
        return asked
    warn(f"{asked.name} is in {unit}, but origin meets its keel only in metres, and was taken so")
    return replace(asked, origin=asked.zero / metres)


def _rotation(name: str, triangles: Floats, bow: str | None, up: str) -> Floats:
    longest = "xyz"[int(np.argmax(np.ptp(triangles.reshape(-1, 3), axis=0)))]
    if bow is None and longest != "x":
        raise ValueError(
            f'{name} is longest along {longest}; pass bow="+{longest}" or bow="-{longest}",'
            " and up= if z does not point upward. With length= and beam= it is placed for you"
        )
    return rotation(bow or "+x", up)
