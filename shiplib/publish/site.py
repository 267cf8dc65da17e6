"""Build the book: run the chapters, stage the pages, typeset, and install the result."""

import re
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import partial
from pathlib import Path
from typing import Any

import yaml
from nbformat import NotebookNode

from shiplib.display.plotly_figure import PLOTLY_JS
from shiplib.files.records.store import (
    RecordError,
    Task,
    calls_to_check,
    refuse_faults,
    refuse_stale,
)
from shiplib.files.safe_writing import refuse_unwritable
from shiplib.ledger import Row
from shiplib.publish import generated, typeset
from shiplib.publish.execute import package_fingerprint, read_notebook, run_chapters
from shiplib.publish.install import install, refuse_strangers, written_before
from shiplib.publish.markup import raw, to_myst
from shiplib.publish.page import Page
from shiplib.publish.reader_copy import reader_copy
from shiplib.publish.search import write_search
from shiplib.publish.slides.deck import write_decks
from shiplib.publish.sources import (
    PACKAGE,
    SLOT,
    BuildError,
    chapters,
    entries,
    page_name,
    read_toc,
    source_of,
)

_SECTION = re.compile(r"^## (.+)$", re.MULTILINE)


def build(
    root: Path,
    out: Path,
    *,
    chapter: str | None = None,
    pdf: bool = False,
    fresh: bool = False,
    record: bool = False,
    recompute: bool = False,
    sample: str | None = None,
    report: Callable[[str], None] = print,
) -> None:
    """Write the site under `out`. Until everything has succeeded, nothing there changes."""
    toc = read_toc(root) if chapter is None else _lone_chapter(root, chapter, out)
    sources = {place[key]: source_of(root, place[key]) for place, key in entries(toc)}
    pages = [f"{page_name(entry)}.html" for entry in sources]
    refuse_strangers(out, ["index.html", "ledger.csv", *pages, *["book.pdf"] * pdf])
    try:
        refuse_unwritable(out)
    except OSError as error:
        raise BuildError(f"{error}; give --out another folder") from None
    if pdf:
        typeset.require_latex()

    out.parent.mkdir(parents=True, exist_ok=True)
    paths = [path for path in sources.values() if path.suffix == ".ipynb"]
    cache = out.parent / f".{out.name}.cache"
    if not record:
        _refuse_stale_records(paths, cache)
    with _checked(cache, sample, report) if recompute else nullcontext(Task(record)) as task:
        fresh = fresh or record or recompute
        notebooks = run_chapters(paths, cache, fresh=fresh, report=report, task=task)

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        stage = Path(scratch).resolve()
        _stage_settings(root, stage, toc)
        decks = [entry for entry in chapters(read_toc(root)) if entry in sources]
        _stage_pages(root, stage, sources, notebooks, decks, whole=chapter is None)
        write_decks(stage / "_extra" / "slides", [sources[entry] for entry in decks], notebooks)
        report("Typesetting the site")
        site = typeset.jupyter_book(stage, "html")
        shutil.copytree(stage / "_extra", site, dirs_exist_ok=True)
        write_search(site, {page_name(e): 1 if e in decks else 0.5 for e in sources})
        # Sphinx copies the PDF's figures here too; the pages use those under figures/.
        for figure in site.glob("_images/*.pdf"):
            figure.unlink()
        if pdf:
            report("Typesetting the PDF")
            shutil.copy(typeset.pdf(stage), site)
        install(site, out)


def _refuse_stale_records(paths: list[Path], cache: Path) -> None:
    """The canaries run once for each state of the package."""
    code = "".join(cell.source for path in paths for cell in read_notebook(path).cells)
    names = sorted(set(re.findall(r"""recorded\(["']([\w-]+)""", code)))
    state, mark = " ".join([package_fingerprint(), *names]), cache / "canaries.txt"
    with suppress(OSError, ValueError):
        if mark.read_text(encoding="utf-8") == state:
            return
    try:
        refuse_stale(names)
    except RecordError as stale:
        raise BuildError(str(stale)) from None
    with suppress(OSError):
        cache.mkdir(parents=True, exist_ok=True)
        mark.write_text(state, encoding="utf-8")


@contextmanager
def _checked(cache: Path, sample: str | None, report: Callable[[str], None]) -> Iterator[Task]:
    """The task of computing records again. Until all have passed, the fresh results are kept."""
    done = cache / f"recomputed-{package_fingerprint()[:16]}"
    done.mkdir(parents=True, exist_ok=True)
    if earlier := len(list(done.glob("*.zip"))):
        report(f"Resuming: {earlier} recorded calls have been computed already")
    # To stop at one call that disagrees would hide the rest of a run that takes an hour.
    yield Task(check=calls_to_check(sample), done=str(done), go_on=True)
    try:
        refuse_faults(done)
    except RecordError as faults:
        raise BuildError(str(faults)) from None
    report(f"Computed {len(list(done.glob('*.zip')))} recorded calls again, and they agree")
    skipped = {mark: mark.read_text(encoding="utf-8") for mark in done.glob("*.txt")}
    for mark, reason in sorted(skipped.items()):
        report(f"Not checked, {mark.stem}: {reason}")
        mark.unlink()
    if skipped and sample is None:
        raise BuildError(
            f"{len(skipped)} calls were not checked. Supply what they need, and resume"
        )
    shutil.rmtree(done)


def _lone_chapter(root: Path, chapter: str, out: Path) -> dict[str, Any]:
    names = sorted(path.stem for path in (root / "notebooks").glob("*.ipynb"))
    name = Path(chapter).stem
    if name not in names:
        raise BuildError(f"there is no chapter {chapter!r}; choose from {', '.join(names)}")
    if "ledger.html" in written_before(out):
        raise BuildError(f"{out} holds the whole book; give --out another folder for one chapter")
    return {
        "format": "jb-book",
        "root": f"notebooks/{name}",
        "chapters": [{"file": "book/references"}],
    }


def _stage_settings(root: Path, stage: Path, toc: dict[str, Any]) -> None:
    shutil.copy(root / "_config.yml", stage)
    shutil.copytree(root / "book" / "_static", stage / "_static")
    for place, key in entries(toc):
        place[key] = page_name(place[key])
    (stage / "_toc.yml").write_text(yaml.safe_dump(toc), encoding="utf-8")
    (stage / "_extra" / "notebooks").mkdir(parents=True)
    shutil.copy(PACKAGE / "display" / "panel.js", stage / "_static")
    (stage / "_extra" / "plotly.min.js").write_bytes(PLOTLY_JS.read_bytes())
    (stage / "_extra" / ".nojekyll").touch()


def _stage_pages(
    root: Path,
    stage: Path,
    sources: dict[str, Path],
    notebooks: dict[Path, NotebookNode],
    decks: list[str],
    whole: bool,
) -> None:
    rows: list[Row] = []
    texts = {}
    for entry, path in sources.items():
        rewrite = partial(to_myst, entry=entry, built=sources, whole=whole)
        if path not in notebooks:
            texts[entry] = rewrite(path.read_text(encoding="utf-8"))
            continue
        page = Page(stage, page_name(entry), rewrite)
        texts[entry] = page.render(notebooks[path])
        rows += page.ledger_rows
        if page.name == "index":
            # In the PDF, a section of the front page would become a chapter.
            texts[entry] = _SECTION.sub(r"```{rubric} \1\n```", texts[entry])
        if entry.startswith("notebooks/"):
            copy = reader_copy(notebooks[path], solutions=True)
            (stage / "_extra" / "notebooks" / path.name).write_bytes(copy)
            link = f'<a href="{path.name}" download>Download the notebook</a>'
            link += f' · <a href="../slides/{path.stem}.html">Slides</a>' * (entry in decks)
            title, _, rest = texts[entry].lstrip().partition("\n")
            download = raw("html", f'<p class="download">{link}</p>')
            texts[entry] = f"{title}\n\n{download}\n{rest}"

    generated.write_ledger(rows, stage / "_extra" / "ledger.csv")
    writers: dict[str, Callable[[str], str]] = {
        "ledger": lambda _: generated.ledger(rows),
        "references": lambda _: generated.references(root / "book" / "references.bib"),
        "versions": lambda _: generated.versions(),
        "api": generated.api,
    }
    for entry, text in texts.items():
        path = stage / f"{page_name(entry)}.md"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(SLOT.sub(lambda slot: writers[slot[1]](slot[2]), text), encoding="utf-8")
