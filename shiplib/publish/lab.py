"""Hand out the chapters, and open them in JupyterLab."""

import re
import subprocess
import sys
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

import nbformat
from nbformat.v4 import new_markdown_cell, new_notebook

from shiplib.publish import generated
from shiplib.publish.execute import read_notebook
from shiplib.publish.reader_copy import reader_copy
from shiplib.publish.sources import SLOT, SOLUTION, BuildError

START = "start-here.ipynb"
_EXTENSIONS = {"jupyterlab": True, "nbgrader.server_extensions.formgrader": False}
_GUIDE_ROW = re.compile(r"^\| (\[.+\]\()\.\./(.+?) \| (.+) \| \d+ \| (\d+) \|$", re.MULTILINE)
_START_PAGE = """# Bulbous Bows: start here

Open the first chapter, and choose *Run → Run All Cells* to bring its figures and sliders to life.
Each chapter links to the next. The hours are our estimate for working it with its exercises.

| | Chapter | You learn | Hours |
| --: | --- | --- | --: |
{rows}

- **Change things.** A comment that ends in `try` and a value marks a good place to start. Run all
  the cells again afterwards. The figures follow your value, and the prose keeps the book's.
- **Predict** before you unfold an answer.
- **Check an exercise** by putting your number in place of `None`, and running that cell.
- **A cell with `recorded`** replays a slow computation. With other inputs it computes, which can
  take half an hour: the square button stops it.
- **For a clean chapter,** move yours away and run the same `shiplib lab` command again.

Then there are the [assignments](notebooks/assignments.ipynb). For reference: the
[glossary](book/glossary.md), the [notation](book/notation.md), the [ledger](book/ledger.md) of what
reproduces, the [API](book/api.md), the [references](book/references.md) and
[running the book](book/running.md).
"""


def hand_out(root: Path, folder: Path, *, student: bool, report: Callable[[str], None]) -> None:
    """Copy the chapters to `folder`/notebooks, with a start page and the manual."""
    if folder.resolve() == root.resolve():
        if not student:
            return
        raise BuildError(f"{folder} holds the book's own sources; give --student another folder")
    book = root / "book"
    contents = {Path(START): _start_page(book / "teaching.md")}
    for path in [book / "ledger.csv", *book.glob("_static/*.svg")]:
        contents[path.relative_to(root)] = path.read_bytes()
    for path in sorted(book.rglob("*.md")):
        contents[path.relative_to(root)] = _manual_page(path, book).encode()
    for path in sorted((root / "notebooks").glob("*.ipynb")):
        contents[path.relative_to(root)] = reader_copy(read_notebook(path), solutions=not student)
    write_new(folder, contents, report)
    if student and (solved := _with_solutions(folder)):
        raise BuildError(
            f"{len(solved)} notebooks that were already in {folder} hold solutions, such as"
            f" {solved[0]}, and they have been kept. For students, give a new folder"
        )


def _with_solutions(folder: Path) -> list[str]:
    paths = sorted((folder / "notebooks").glob("*.ipynb"))
    return [path.name for path in paths if f"#### {SOLUTION}".encode() in path.read_bytes()]


def write_new(folder: Path, contents: Mapping[Path, bytes], report: Callable[[str], None]) -> None:
    """Write files under `folder`. One that is already there is never written again."""
    if folder.exists() and not folder.is_dir():
        raise BuildError(f"{folder} is a file; give a folder")
    copied = 0
    for name, content in contents.items():
        target = folder / name
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with target.open("xb") as file:
                copied += file.write(content) > 0
        except FileExistsError:
            if target.read_bytes() != content:
                report(f"Kept your {target}; move it away to get the book's own copy")
    report(f"Copied {copied} files to {folder}")


def _start_page(guide: Path) -> bytes:
    """The chapters and their hours are the teaching guide's."""
    listed = enumerate(_GUIDE_ROW.findall(guide.read_text(encoding="utf-8")), 1)
    rows = (
        f"| {n} | {link}{file} | {topic} | {hours} |" for n, (link, file, topic, hours) in listed
    )
    cell = new_markdown_cell(_START_PAGE.format(rows="\n".join(rows)), id="start")
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    return str(
        nbformat.writes(new_notebook(cells=[cell], metadata={"kernelspec": kernel}))
    ).encode()


def _manual_page(path: Path, book: Path) -> str:
    writers: dict[str, Callable[[str], str]] = {
        "ledger": lambda _: (
            "*These rows are copied from a build of the book.*\n\n"
            + generated.ledger(generated.read_ledger(book / "ledger.csv"), plain=True)
        ),
        "references": lambda _: generated.references(book / "references.bib", plain=True),
        "versions": lambda _: generated.versions(),
        "api": generated.plain_api,
    }
    return SLOT.sub(lambda slot: writers[slot[1]](slot[2]), path.read_text(encoding="utf-8"))


def with_values_attached(words: Sequence[str]) -> list[str]:
    """JupyterLab's `--port 8890` as `--port=8890`, so that the value is not taken for a folder."""
    from jupyterlab.labapp import LabApp

    valued = {name for key in LabApp.aliases for name in ([key] if isinstance(key, str) else key)}
    joined: list[str] = []
    for word in words:
        last = joined[-1] if joined and not word.startswith("-") else ""
        if re.fullmatch(r"--\w+\.[\w.]+", last) or (last[:2] == "--" and last[2:] in valued):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def open_lab(folder: Path, options: Sequence[str]) -> int:
    """Run JupyterLab on `folder` until it is shut down."""
    first = START if (folder / START).is_file() else "notebooks"
    place = [f"--ServerApp.root_dir={folder.resolve()}", f"--LabApp.default_url=/lab/tree/{first}"]
    # These open the manual as pages, not in the editor, and keep nbgrader out of a reader's way.
    place.append(f"--LabApp.app_settings_dir={Path(__file__).with_name('lab_settings')}")
    place.append(f"--ServerApp.jpserver_extensions={_EXTENSIONS}")
    with subprocess.Popen([sys.executable, "-m", "jupyterlab", *place, *options]) as server:
        while True:
            try:
                return server.wait()
            except KeyboardInterrupt:
                # JupyterLab hears Ctrl-C as well, and asks before it shuts down.
                continue
