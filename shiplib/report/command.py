"""Run the notebook in a scratch folder, and hand over its files only when all are whole."""

import argparse
import shutil
import tempfile
from contextlib import suppress
from itertools import takewhile
from pathlib import Path

from nbformat import NotebookNode

from shiplib.display.design_files import BOW_FILES, HULL_FILES, TRIM_FILE
from shiplib.display.output import REPORT, STATIC_VARIABLE
from shiplib.files.checkpoints import FOLDER_VARIABLE, usual_folder
from shiplib.files.safe_writing import nearest_existing, refuse_unwritable
from shiplib.publish.execute import read_notebook
from shiplib.publish.sources import installed_root
from shiplib.report.inputs import Inputs
from shiplib.report.page import report_page
from shiplib.report.watch import run_watched

TEMPLATE = "design-a-bulb.ipynb"
PAGE = "report.html"
#: Those that every report has. The page comes last: if it is there, so are the others.
FILES = (*HULL_FILES, PAGE)
_ALL_FILES = (*BOW_FILES, TRIM_FILE, *FILES)


def write_report(args: argparse.Namespace) -> None:
    out, inputs = args.out.expanduser().absolute(), Inputs.of(args)
    check_folder(out, inputs, args.overwrite)
    parts = usual_folder() / inputs.digest()
    finished = parts / "finished"
    with tempfile.TemporaryDirectory(prefix="shiplib-", ignore_cleanup_errors=True) as folder:
        if all((finished / name).is_file() for name in FILES):
            print("This report was finished before, and only needs to be written.", flush=True)
        else:
            finished = _kept(_made(inputs, Path(folder), parts), finished)
        try:
            # Minutes may have passed, in which another run may have taken the folder.
            check_folder(out, inputs, args.overwrite)
            names = hand_over(finished, out)
        except OSError as error:
            raise OSError(
                f"the report could not be written to {out}: {error.strerror or error}. The results"
                " are kept. Make room, or choose another --out, and give the same command again"
            ) from None
    shutil.rmtree(parts, ignore_errors=True)
    print(f"The report is at {out / PAGE}, beside {', '.join(names[:-1])}")


def _made(inputs: Inputs, scratch: Path, parts: Path) -> Path:
    """Write the report's files into `scratch`, keeping each finished flow in `parts`."""
    inputs.check()
    wait = "a minute or two" if inputs.quick else "two to eight minutes; if stopped, it will resume"
    wait += ", and the trim table up to five more" * inputs.trim_table
    wait += ", and the viscous check three more" * inputs.viscous
    wait = "less, since it resumes an unfinished run" if parts.is_dir() else wait
    print(f"The inputs are sound. Designing takes {wait}.", flush=True)
    notebook = filled_template(inputs, scratch)
    environment = {FOLDER_VARIABLE: str(parts), STATIC_VARIABLE: REPORT}
    run_watched(notebook, TEMPLATE, scratch / "progress.txt", environment)
    (scratch / PAGE).write_text(report_page(notebook, inputs.name), encoding="utf-8")
    return scratch


def _kept(scratch: Path, finished: Path) -> Path:
    """Where the files are, after trying to put them where they will outlive this command."""
    with suppress(OSError):
        hand_over(scratch, finished)
        return finished
    return scratch


def check_folder(out: Path, inputs: Inputs, overwrite: bool) -> None:
    """Raise unless the files can be written to `out` without losing anything."""
    if not (nearest := nearest_existing(out)).is_dir():
        raise NotADirectoryError(f"{nearest} is a file, but --out must name a folder")
    sources = inputs.files
    for target in (out / name for name in _ALL_FILES if (out / name).exists()):
        if target.is_dir() or any(own.exists() and target.samefile(own) for own in sources):
            raise FileExistsError(f"{target} is an input or a folder; choose another --out")
    if taken := [name for name in _ALL_FILES if (out / name).exists() and not overwrite]:
        raise FileExistsError(
            f"{out} already holds {', '.join(taken)}; choose another --out, or pass --overwrite"
        )
    refuse_unwritable(out)


def filled_template(inputs: Inputs, scratch: Path) -> NotebookNode:
    """The chapter with the user's inputs, and without its lesson and exercises."""
    notebook = read_notebook(installed_root() / "notebooks" / TEMPLATE)
    cells = takewhile(lambda cell: not cell.source.startswith("## Exercises"), notebook.cells)
    notebook.cells = [cell for cell in cells if "lesson" not in cell.metadata.get("tags", ())]
    [cell] = [cell for cell in notebook.cells if "inputs" in cell.metadata.get("tags", ())]
    cell.source = inputs.cell(scratch)
    return notebook


def hand_over(scratch: Path, out: Path) -> list[str]:
    """Copy the files in under hidden names, then rename them, which cannot be left half done."""
    out.mkdir(parents=True, exist_ok=True)
    names = [name for name in _ALL_FILES if (scratch / name).exists()]
    drafts = {out / f".{name}.part": name for name in names}
    try:
        for draft, name in drafts.items():
            shutil.copyfile(scratch / name, draft)
        # What is left of an earlier report would pass for part of this one.
        for name in set(_ALL_FILES) - set(names):
            (out / name).unlink(missing_ok=True)
        for draft, name in drafts.items():
            draft.replace(out / name)
    finally:
        for draft in drafts:
            draft.unlink(missing_ok=True)
    return names
