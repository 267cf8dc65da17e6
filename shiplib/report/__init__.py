"""`shiplib report`: run the notebook "Design a bulb" on the user's own hull."""

import argparse
from pathlib import Path


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the command's arguments."""
    add = parser.add_argument
    add("hull", type=Path, metavar="HULL", help="offsets (CSV, text or xlsx) or STL")
    add("--draught", type=float, required=True, metavar="T", help="design draught in m")
    add("--speed-kn", type=float, required=True, metavar="V", help="design speed in knots")
    add("--out", type=Path, required=True, metavar="DIR", help="folder for the three files")
    add("--profile", type=Path, metavar="FILE", help="table of speed_kn, draught, trim, share")
    add("--length", type=float, metavar="L", help="length between perpendiculars in m")
    add("--name", help="the ship's name (default: the file's)")
    add("--overwrite", "--force", action="store_true", help="replace an existing report")

    add = parser.add_argument_group("reading the hull, as for read_hull").add_argument
    add("--units", metavar="UNIT", help="m, cm, mm, ft or in; or x=m,y=mm,z=m")
    add("--scale", type=float, help="multiplies the file's lengths")
    add("--bow", metavar="AXIS", help="the axis that points forward, as --bow=-x")
    add("--up", metavar="AXIS", help="the axis that points up, as --up=+y")
    add("--origin", type=float, nargs=3, metavar=("X", "Y", "Z"), help="aft perpendicular at base")
    add("--stations", choices=("rows", "columns"))
    add("--columns", metavar="ORDER", help="of a long table, such as xzy")
    add("--x", type=float, nargs="+", help="stations, for a table without them")
    add("--z", type=float, nargs="+", help="waterlines, for a table without them")
    add("--decimal", choices=(".", ","), metavar="MARK")
    add("--sheet")
    add("--encoding")

    add = parser.add_argument_group("the design").add_argument
    add("--no-rules", action="store_true", help="search beyond the lecture's ranges")
    add("--max-length", type=float, metavar="L", help="greatest overall length in m")
    add("--displacement-tolerance", type=float, metavar="SHARE", help="default 0.015; 0 keeps it")
    add("--submerged", action="store_true", help="the bulb may never break the surface")
    add("--efficiency", type=float, default=0.7, help="effective over delivered power (0.7)")
    add("--seed", type=int, default=0)


def run(args: argparse.Namespace) -> int:
    """Write the report, and return the exit status."""
    from shiplib.report.command import write_report

    write_report(args)
    return 0
