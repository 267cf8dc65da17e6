"""The notebooks as they are stored."""

import re
from itertools import pairwise
from pathlib import Path

import nbformat
import pytest

from shiplib.course.answers._method import Method
from shiplib.course.checking import answers_of
from shiplib.publish.predictions import predictions
from shiplib.publish.sources import chapters, entries, read_toc, runs, without_solutions

ROOT = Path(__file__).parents[2]
NOTEBOOKS = sorted(ROOT.glob("notebooks/*.ipynb"))
CHAPTERS = [path for path in NOTEBOOKS if path.stem != "assignments"]


def cells_of(path):
    return nbformat.read(path, as_version=4).cells


def test_the_contents_list_every_page():
    listed = {place[key] for place, key in entries(read_toc(ROOT))}
    present = [*NOTEBOOKS, *ROOT.glob("book/**/*.md"), *ROOT.glob("book/*.ipynb")]
    assert listed == {path.relative_to(ROOT).with_suffix("").as_posix() for path in present}


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_is_plain_jupyter_without_outputs(path):
    for cell in cells_of(path):
        assert not cell.get("outputs")
        if cell.cell_type == "markdown":
            assert not re.search(r"```\{|^:::|\{[a-z:]+\}`|^\(\S+\)=", cell.source, re.MULTILINE)


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
def test_a_chapter_has_three_to_six_exercises_with_folded_solutions(path):
    cells = cells_of(path)
    exercises = [cell for cell in cells if cell.source.startswith("### Exercise")]
    solutions = [group for title, group in runs(cells) if title == "Solution"]
    assert 3 <= len(exercises) == len(solutions) <= 6
    assert all(group[0].metadata["jp-MarkdownHeadingCollapsed"] for group in solutions)
    assert all(group[0].source == "#### Solution" for group in solutions), "or its text shows"

    code = "\n".join(cell.source for group in solutions for cell in group)
    checked = re.findall(rf'assert check\(\s*"{path.stem}",\s*(\d)', code)
    assert set(map(int, checked)) == set(answers_of(path.stem))
    assert not any("assert check" in cell.source for cell in without_solutions(cells))


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
def test_a_chapter_folds_its_imports_and_asks_before_it_answers(path):
    cells = cells_of(path)
    prose = "\n".join(c.source for c in without_solutions(cells) if c.cell_type == "markdown")
    assert len(re.findall(r"\*Predict", prose)) == len(predictions(cells, path.name)) / 2 >= 1
    assert "hide-input" in next(c for c in cells if c.cell_type == "code").metadata["tags"]


@pytest.mark.parametrize("entry", read_toc(ROOT)["parts"][1]["chapters"], ids=str)
def test_in_each_flow_chapter_the_student_writes_a_method(entry):
    name = Path(entry["file"]).name
    assert any(isinstance(answer, Method) for answer in answers_of(name).values())
    skeletons = without_solutions(cells_of(ROOT / f"{entry['file']}.ipynb"))
    assert any("raise NotImplementedError" in cell.source for cell in skeletons)


def test_every_link_to_the_glossary_finds_its_term():
    glossary = (ROOT / "book" / "glossary.md").read_text(encoding="utf-8").lower()
    terms = {re.sub(r"[^\w-]", "", t.replace(" ", "-")) for t in re.findall("### (.+)", glossary)}
    for path in CHAPTERS:
        linked = set(re.findall(r"glossary.md#([\w-]+)", path.read_text(encoding="utf-8")))
        assert linked and linked <= terms, path.name


def test_each_chapter_links_to_the_next():
    order = [*chapters(read_toc(ROOT)), "notebooks/assignments"]
    for entry, following in pairwise(order):
        title = cells_of(ROOT / f"{following}.ipynb")[0].source.partition("\n")[0][2:]
        link = f"**Next:** [{title}]({Path(following).name}.ipynb)"
        assert cells_of(ROOT / f"{entry}.ipynb")[-1].source == link
