"""A student's copy of a chapter runs, with each input that it invites changed."""

import random
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import numpy as np
import pytest

from shiplib.cli import main
from shiplib.display.output import STATIC_VARIABLE
from shiplib.publish.execute import run_notebook

pytestmark = pytest.mark.book
NAMES = sorted(path.name for path in Path(__file__).parents[2].glob("notebooks/*.ipynb"))
LONG = {"design-a-bulb.ipynb"}
INVITATION = re.compile(r"^( *\w+(?:, \w+)* ?= ?).+?(,?)  # .*\btry (.+)$", re.MULTILINE)
DIMENSIONS = re.compile(r"^length, beam, draught = .*", re.MULTILINE)


def drawn_ship(seed):
    length, slenderness, flatness = np.random.default_rng(seed).uniform((60, 5, 2.2), (350, 8, 4))
    return round(length), round(length / slenderness, 1), round(length / slenderness / flatness, 1)


def run_changed(path, ship=None):
    notebook = nbformat.read(path, as_version=4)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for cell in code:
        cell.source = INVITATION.sub(r"\1\3\2", cell.source)
        if ship:
            cell.source = DIMENSIONS.sub(f"length, beam, draught = {ship}", cell.source)
    threads = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS"), "1")
    run_notebook(notebook, path.name, environment={STATIC_VARIABLE: "", **threads})
    return code


@pytest.fixture(scope="module")
def notebooks(tmp_path_factory):
    folder = tmp_path_factory.mktemp("student")
    assert main(["lab", "--student", "--copy-only", str(folder)]) == 0
    return folder / "notebooks"


@pytest.mark.parametrize("name", NAMES)
def test_a_chapter_invites_a_change_and_holds_no_assert(notebooks, name):
    cells = nbformat.read(notebooks / name, as_version=4).cells
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    assert INVITATION.search(code), "it invites no change"
    assert not re.search(r"^ *assert ", code, re.MULTILINE)


def test_no_chapter_needs_a_name_from_a_cell_that_the_student_does_not_get(notebooks):
    undefined_names = ["--isolated", "--no-cache", "--select", "F821"]
    subprocess.run([sys.executable, "-m", "ruff", "check", *undefined_names, notebooks], check=True)


@pytest.mark.parametrize("name", NAMES)
def test_a_chapter_runs_with_the_inputs_that_it_invites(notebooks, name, sample):
    if sample and name not in random.Random(sample).sample(sorted(set(NAMES) - LONG), 3):
        pytest.skip("not in this commit's sample; SHIPLIB_ALL=1 runs every chapter")
    assert all(cell.execution_count for cell in run_changed(notebooks / name))


@pytest.mark.parametrize("name", ["resistance.ipynb", "shaping-a-bulb.ipynb"])
@pytest.mark.parametrize(
    "ship",
    [(100, 17, 6), drawn_ship(1), pytest.param(drawn_ship(2), marks=pytest.mark.weekly)],
    ids=str,
)
def test_a_chapter_survives_any_sensible_ship(notebooks, name, ship):
    code = run_changed(notebooks / name, ship)
    assert sum(f"draught = {ship}" in cell.source for cell in code) == 1
    assert all(cell.execution_count for cell in code)
