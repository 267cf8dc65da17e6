"""`read_hull`: from a file in any of its forms to a `Hull` in the ship's axes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike

from numpy.typing import ArrayLike

from shiplib._checks import finite, number, one_of, positive, warn
from shiplib.files.account import Account
from shiplib.files.hulls import plausibility
from shiplib.files.hulls.from_surface import surface_kind, surface_offsets
from shiplib.files.hulls.from_table import table_offsets
from shiplib.files.hulls.request import Request, axis_units
from shiplib.files.hulls.writing import looks_saved_here
from shiplib.files.opening import MEGABYTE, checked_file, contents, refuse_large
from shiplib.files.table.reading import read_table
from shiplib.geometry.hull import Hull
from shiplib.waves.coarseness import too_coarse

MAX_TABLE_BYTES = 10 * MEGABYTE
MAX_CAD_BYTES = 50 * MEGABYTE
MAX_STL_BYTES = 100 * MEGABYTE
DIRECTIONS = ("+x", "-x", "+y", "-y", "+z", "-z")
COARSE = "is too coarse for waves"
_OTHER_CAD = {
    "3dm": "Rhino's",
    "msd": "MAXSURF's",
    "fbm": "FREE!ship's or DELFTship's",
    "fcstd": "FreeCAD's",
    "sldprt": "SolidWorks'",
    "catpart": "CATIA's",
    "blend": "Blender's",
    "skp": "SketchUp's",
    "f3d": "Fusion's",
    "ipt": "Inventor's",
}
_UNREAD = "dxf dwg ply x_t x_b sat prt brep 3ds 3mf fbx dae glb gltf vtk vtp msh wrl ftm"


def read_hull(
    path: str | PathLike[str],
    *,
    draught: float,
    length: float | None = None,
    units: str | Mapping[str, str] | None = None,
    scale: float | None = None,
    bow: str | None = None,
    up: str | None = None,
    origin: Sequence[float] | None = None,
    stations: str | None = None,
    columns: str | None = None,
    x: ArrayLike | None = None,
    z: ArrayLike | None = None,
    decimal: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    beam: float | None = None,
) -> Hull:
    """Read a hull from an offset table (CSV, text or xlsx), a list of sections, or a surface.

    Surfaces are IGES, STEP, STL, OBJ and WAMIT's GDF. Given `length` and `beam`, a surface's scale,
    axes and origin are worked out, unless they are given too. Sections are a GHS geometry file, or
    a plain list. Most other files need only `draught` and `length`.

    Where a file is ambiguous, the error names the argument that settles it. `reading_report` says
    how the file was read. Any file may be gzipped.
    A table may be up to 10 MB and 250,000 offsets, a CAD file 50 MB, and a mesh 100 MB.

    Parameters
    ----------
    path : path-like
        A grid of half-breadths with stations in rows or columns, a long table of x, z and y, or
        the surface of a half or whole hull, open or closed.
    draught : float
        Height of the waterline above the baseline [m], whatever the file's units.
    length : float, optional
        Length between perpendiculars [m]. Left out, the waterline's ends are used.
    units : {"m", "cm", "mm", "ft", "in"} or mapping, optional
        The file's units, or those of some axes, such as ``{"y": "mm"}``. If left out, those that
        the file declares, or else metres.
    scale : float, optional
        Multiplies the file's lengths: 25 takes a 1:25 model to full size.
    bow, up : {"+x", "-x", "+y", "-y", "+z", "-z"}
        The file's axes that point forward and upward: +x and +z, unless placed. A table's `bow`
        is "+x" or "-x". The order of its rows does not matter.
    origin : (float, float, float), optional
        Where the aft perpendicular meets the baseline, in the file's own x, y, z and units.
    stations : {"rows", "columns"}, optional
        Whether each station is a row or a column of the grid.
    columns : str, optional
        The order of a long table's columns, such as "xzy".
    x, z : array_like, optional
        Stations and waterlines in the file's order and units, for a table that only numbers them.
    decimal : {".", ","}, optional
        The decimal mark, for a table in which 1,234 could be read either way.
    sheet, encoding : str, optional
        A workbook's sheet, and a text file's encoding.
    beam : float, optional
        The ship's greatest breadth [m], at or below the waterline. It places a surface, and settles
        a table of fractions of it or of whole breadths.

    Raises
    ------
    ValueError
        If the file is damaged, ambiguous or too large, or holds a shape such as a catamaran.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "barge.csv")
    ...     _ = file.write_text("x;0;2;4\\n0;5,5;5,5;5,5\\n25;5,5;5,5;5,5\\n50;5,5;5,5;5,5\\n")
    ...     round(read_hull(file, draught=2).volume)
    1100
    """
    draught = number(positive, "draught", draught, "m")
    length = None if length is None else number(positive, "length", length, "m")
    said = frozenset(key for key, value in (("scale", scale), ("up", up)) if value is not None)
    scale, up = 1.0 if scale is None else number(positive, "scale", scale, ""), up or "+z"
    one_of("bow", bow, (None, *DIRECTIONS))
    one_of("up", up, DIRECTIONS)
    one_of("stations", stations, (None, "rows", "columns"))
    beam = None if beam is None else number(positive, "beam", beam, "m")
    zero = None if origin is None else finite("origin", origin)
    if zero is not None and zero.shape != (3,):
        raise ValueError(f"origin is {origin!r}, but must be the three numbers (x, y, z)")
    given, account = axis_units(units), Account()
    file = checked_file(path, MAX_STL_BYTES)
    name, suffix = file.name, file.name.lower().removesuffix(".gz").rpartition(".")[2]
    if suffix in _OTHER_CAD or suffix in _UNREAD.split():
        whose = _OTHER_CAD.get(suffix, suffix.upper())
        raise ValueError(
            f"{name} is a CAD file of its own kind, {whose}; export it as IGES, STEP or STL"
        )
    asked = Request(
        name, draught, length, beam, given, scale, bow, up, zero, account, encoding, said
    )

    with account.with_warnings():
        data = contents(file, MAX_STL_BYTES)
        asked = replace(asked, saved=looks_saved_here(data))
        if kind := surface_kind(suffix, data[:400]):
            refuse_large(
                name, len(data), MAX_STL_BYTES if kind in ("stl", "obj") else MAX_CAD_BYTES
            )
            facets, asked = surface_offsets(data, kind, asked)
            along, upward, y = facets.x, facets.z, facets.y
        else:
            table = read_table(
                file, max_bytes=MAX_TABLE_BYTES, encoding=encoding, sheet=sheet, decimal=decimal
            )
            along, upward, y, asked = table_offsets(table, data, asked, stations, columns, x, z)
        if not asked.units and length is None:
            plausibility.check_draught(name, upward, 2 * y.max(), draught)
        # Unit conversion can leave a top waterline a rounding error below the draught.
        upward[-1] = max(upward[-1], draught)
        hull = Hull(x=along, z=upward, half_breadth=y, draught=draught, length=length)
        hull = hull._changed(_shape=facets) if kind else hull
        if kind is None:
            plausibility.check_upright(asked, along, upward, y, refuse=False)
        if asked.bow is None:
            plausibility.check_direction(asked, along, upward, y)
        plausibility.check_form(name, hull, asked.in_file_height, asked.saved)
        if length is not None:
            plausibility.check_perpendicular(asked, hull)
        else:
            account.note("length", "assumed", f"{hull.length:.5g} m, that of the waterline")
        if kind is None and (loss := too_coarse(hull)):
            warn(f"{name} {COARSE}: {loss}. Use hull.faired(), or give more offsets")
    account.attach(hull)
    return hull
