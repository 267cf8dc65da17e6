"""The `shiplib` command."""

import argparse
import io
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from shiplib import __version__, report
from shiplib.publish.sources import PACKAGE, BuildError, book_root

_tell = partial(print, flush=True)


def _build(args: argparse.Namespace) -> int:
    from shiplib.publish.site import build

    out = (args.out or Path("_build", "chapter" if args.chapter else "html")).resolve()
    build(book_root(), out, chapter=args.chapter, pdf=args.pdf, fresh=args.fresh, report=_tell)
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


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="shiplib", description="Bulbous Bows, a book that runs.")
    parser.add_argument("--version", action="version", version=f"shiplib {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    build = commands.add_parser("build", help="run the chapters and write the site")
    build.add_argument("--out", type=Path, metavar="DIR", help="default: _build/html")
    build.add_argument("--chapter", metavar="NAME", help="only this one, into _build/chapter")
    build.add_argument("--pdf", action="store_true", help="write book.pdf too (needs LaTeX)")
    build.add_argument("--fresh", action="store_true", help="run every chapter, changed or not")
    build.set_defaults(run=_build)

    lab = commands.add_parser(
        "lab",
        help="open the chapters in JupyterLab",
        epilog="Other options, written as --port=8890 or --no-browser, go to JupyterLab.",
    )
    lab.add_argument("folder", nargs="?", type=Path, metavar="DIR", help="copy them here first")
    lab.add_argument("--student", action="store_true", help="leave the solutions out")
    lab.add_argument("--copy-only", action="store_true", help="do not start JupyterLab")
    lab.set_defaults(run=_lab)

    bulb = commands.add_parser("report", help="design a bulb for your hull, and write a report")
    report.add_arguments(bulb)
    bulb.set_defaults(run=report.run)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Messages hold m³ and √, which a legacy Windows code page cannot encode.
            stream.reconfigure(errors="replace")
    parser = _parser()
    args, unknown = parser.parse_known_args(arguments)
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
