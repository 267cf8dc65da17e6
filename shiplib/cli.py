"""The `shiplib` command."""

import argparse
import io
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from shiplib import __version__
from shiplib.publish.sources import PACKAGE, BuildError, book_root

_tell = partial(print, flush=True)


def _build(args: argparse.Namespace) -> int:
    from shiplib.publish.site import build

    out = (args.out or Path("_build", "chapter" if args.chapter else "html")).resolve()
    options = {
        name: getattr(args, name) for name in ("chapter", "pdf", "fresh", "record", "sample")
    }
    build(book_root(), out, recompute=bool(args.recompute or args.sample), report=_tell, **options)
    _tell(f"The site is at {out / 'index.html'}")
    if args.pdf:
        _tell(f"The PDF is at {out / 'book.pdf'}")
    return 0


def _lab(args: argparse.Namespace) -> int:
    from shiplib.publish.lab import hand_out, open_lab

    root = book_root()
    in_place = not args.student and not root.is_relative_to(PACKAGE)
    folder = args.folder or (root if in_place else Path("bulbous-bows"))
    if folder is not root:
        hand_out(root, folder, student=args.student, report=_tell)
    return 0 if args.copy_only else open_lab(folder, args.unknown)


def _nbgrader(args: argparse.Namespace) -> int:
    from shiplib.publish.grading import export

    export(book_root(), args.folder, report=_tell)
    return 0


def _report(args: argparse.Namespace) -> int:
    from shiplib.report.command import write_report

    write_report(args)
    return 0


def _report_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "hull",
        type=Path,
        nargs="?",
        metavar="HULL",
        help="offsets (CSV, text or xlsx), IGES, STEP, STL or OBJ; or give main dimensions",
    )
    add("--draught", type=float, required=True, metavar="T", help="design draught in m")
    add("--speed-kn", type=float, required=True, metavar="V", help="design speed in knots")
    add(
        "--out",
        type=Path,
        required=True,
        metavar="DIR",
        help="folder for the report and the new hull",
    )
    add("--profile", type=Path, metavar="FILE", help="table of speed_kn, draught, trim, share")
    add("--length", type=float, metavar="L", help="length between perpendiculars in m")
    add("--name", help="the ship's name (default: the file's)")
    add("--overwrite", "--force", action="store_true", help="replace an existing report")

    add = parser.add_argument_group(
        "with no HULL: lines are drawn from --length, --beam, --draught and these"
    ).add_argument
    add("--block-coefficient", type=float, metavar="CB")
    add("--midship-coefficient", type=float, metavar="CM", help="default: one that suits CB")
    add("--lcb-percent", type=float, metavar="LCB", help="forward of amidships; default 0")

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
    add("--beam", type=float, metavar="B", help="in m; with --length it places a surface")
    add("--no-fair", action="store_true", help="keep straight lines between coarse offsets")
    add("--sheet")
    add("--encoding")

    add = parser.add_argument_group("the design").add_argument
    add("--no-rules", action="store_true", help="search beyond the usual ranges of a bulb")
    add("--max-length", type=float, metavar="L", help="greatest overall length in m, with the deck")
    add(
        "--max-protrusion", type=float, metavar="L", help="of the bulb past the perpendicular, in m"
    )
    add("--cut", type=float, metavar="D", help="the cut frame, in m aft of the fore perpendicular")
    add(
        "--keep-out",
        type=float,
        nargs=6,
        action="append",
        metavar=("X0", "X1", "Y0", "Y1", "Z0", "Z1"),
        help="a box in m, such as an anchor's fall or a thruster's tunnel; may be repeated",
    )
    add("--frame-spacing", type=float, metavar="S", help="in m, for the new bow's offsets")
    add("--trim-table", action="store_true", help="show what trim alone would save")
    add("--displacement-tolerance", type=float, metavar="SHARE", help="default 0.015; 0 keeps it")
    add("--submerged", action="store_true", help="the bulb may never break the surface")
    add("--quick", action="store_true", help="search by linear theory, in about a minute")
    add("--seed", type=int, default=0)
    add("--viscous", action="store_true", help="check form drag and separation (needs OpenFOAM)")

    add = parser.add_argument_group("a sea state, to show the saving in waves").add_argument
    add("--wave-height", type=float, metavar="HS", help="significant, in m")
    add("--wave-period", type=float, metavar="T1", help="mean, in s")
    add("--wave-heading", type=float, metavar="DEG", help="off the bow, 0 to 90; default 0")

    add = parser.add_argument_group("the ship's own numbers").add_argument
    add("--model-length", type=float, metavar="L", help="the towed model's, in m")
    add("--form-factor", type=float, metavar="1+K", help="of the towing test")
    add("--tank-temperature", type=float, metavar="C", help="of its fresh water; default 15")
    add("--test-draught", type=float, metavar="T", help="the ship's in the test or trial, in m")
    add("--test-trim", type=float, metavar="TRIM", help="by the stern, in m")
    add("--propeller-diameter", type=float, metavar="D", help="in m")
    add("--blades", type=int, metavar="Z", help="default 4")
    add("--area-ratio", type=float, metavar="AE/A0", help="default 0.65")
    add("--pitch-ratio", type=float, metavar="P/D", help="default 1")
    add("--screws", type=int, choices=(1, 2), help="default 1")
    add("--efficiency", type=float, help="effective over delivered power, in place of a propeller")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--towing-test", type=Path, metavar="FILE", help="the model's speed and resistance")
    add("--sea-trial", type=Path, metavar="FILE", help="the ship's speed and delivered power")

    add = parser.add_argument_group(
        "what it is worth: give any, and the rest are assumed"
    ).add_argument
    add("--fuel", metavar="NAME", help="such as HFO, VLSFO, MGO, LNG or methanol")
    add("--sfoc-g-per-kwh", type=float, metavar="G", help="specific fuel consumption")
    add("--days-at-sea", type=float, metavar="DAYS", help="in a year")
    add("--other-fuel-t", type=float, metavar="T", help="a year, for generators and boilers")
    add("--fuel-price", type=float, metavar="PRICE", help="of a tonne")
    add("--carbon-price", type=float, metavar="PRICE", help="of a tonne of CO₂")
    add("--carbon-share", type=float, metavar="SHARE", help="of the CO₂ that is charged for")
    add("--refit-year", type=int, metavar="YEAR", help="later years are rated; default: this one")
    add("--refit-cost", type=float, metavar="COST", help="in the same currency")
    add("--ship-type", metavar="TYPE", help='for the carbon intensity, such as "container ship"')
    add("--capacity", type=float, help="deadweight in t; gross tonnage for ro-ro and cruise ships")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="shiplib", description="Bulbous Bows, a book that runs.")
    parser.add_argument("--version", action="version", version=f"shiplib {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    build = commands.add_parser("build", help="run the chapters and write the site")
    build.add_argument("--out", type=Path, metavar="DIR", help="default: _build/html")
    build.add_argument("--chapter", metavar="NAME", help="only this one, into _build/chapter")
    build.add_argument("--pdf", action="store_true", help="write book.pdf too (needs LaTeX)")
    build.add_argument("--fresh", action="store_true", help="run every chapter, changed or not")
    add = build.add_mutually_exclusive_group().add_argument
    add("--recompute", action="store_true", help="run the recorded runs again, and compare")
    add("--sample", metavar="SEED", help="recompute only one call of each method, drawn by SEED")
    add("--record", action="store_true", help="write the records that are missing or stale")
    build.set_defaults(run=_build)

    lab = commands.add_parser(
        "lab",
        help="open the chapters in JupyterLab",
        epilog="Other options, such as --port 8890 or --no-browser, go to JupyterLab.",
    )
    lab.add_argument("folder", nargs="?", type=Path, metavar="DIR", help="copy them here first")
    lab.add_argument("--student", action="store_true", help="leave the solutions out")
    lab.add_argument("--copy-only", action="store_true", help="do not start JupyterLab")
    lab.set_defaults(run=_lab)

    course = commands.add_parser("nbgrader", help="export the assignments as an nbgrader course")
    course.add_argument("folder", type=Path, metavar="DIR", help="the course's folder")
    course.set_defaults(run=_nbgrader)

    bulb = commands.add_parser("report", help="design a bulb for your hull, and write a report")
    _report_arguments(bulb)
    bulb.set_defaults(run=_report)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Messages hold m³ and √, which a legacy Windows code page cannot encode.
            stream.reconfigure(errors="replace")
    parser = _parser()
    words = list(sys.argv[1:] if arguments is None else arguments)
    if words[:1] == ["lab"]:
        from shiplib.publish.lab import with_values_attached

        words = with_values_attached(words)
    args, unknown = parser.parse_known_args(words)
    if unknown and args.command != "lab":
        parser.error(f"unrecognized arguments: {' '.join(unknown)}")
    args.unknown = unknown
    try:
        return int(args.run(args))
    except (BuildError, ValueError, OSError) as error:
        print(f"shiplib {args.command}: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print(f"shiplib {args.command}: interrupted", file=sys.stderr)
        return 130
