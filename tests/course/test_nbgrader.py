"""The assignments in nbgrader, from release to marks."""

import os
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pandas as pd
import pytest
from nbgrader.api import Gradebook

from shiplib.cli import main
from shiplib.course import check_task, student_ship, worked_answers
from shiplib.course.marking import MARKS, NUMBERS, SOLUTIONS, worked

ROOT = Path(__file__).parents[2]


def test_the_marks_are_those_of_the_teaching_guide():
    guides = (ROOT / "book/teaching.md").read_text(encoding="utf-8").split("### Marking guide")[1:]
    listed = [re.findall(r"^\| (\w) \| (\d+) \|", guide, re.MULTILINE) for guide in guides]
    assert [{task: int(n) for task, n in rows} for rows in listed] == list(MARKS.values())


def test_a_number_worked_by_hand_passes_and_a_slip_does_not():
    own = student_ship(7)
    root = (9.81 * own.hull().particulars().length) ** 0.5
    assert check_task(1, "007", "froude", own.speed_kn * 0.5144 / root)
    assert not check_task(1, 7, "froude", own.speed_kn / root)
    assert not check_task(1, 7, "froude", None)
    with pytest.raises(ValueError, match="name"):
        check_task(1, 7, "frood", 0.25)


def test_a_slow_solution_draws_no_progress_bar_in_a_marked_cell(monkeypatch, capsys):
    def slow(ship):
        print("Panel method: 50%", file=sys.stderr)
        return {"a: Froude number": 0.25}

    monkeypatch.setitem(SOLUTIONS, 1, slow)
    verdict = check_task(1, 424242, "froude", 0.25)
    worked.cache_clear()
    assert verdict and capsys.readouterr().err == ""


def test_each_assignment_is_worth_100_and_an_edited_one_is_kept(tmp_path):
    assert main(["nbgrader", str(tmp_path)]) == 0
    paths = sorted(tmp_path.glob("source/*/*.ipynb"))
    cells = [nbformat.read(path, 4).cells for path in paths]
    totals = [sum(c.metadata.get("nbgrader", {}).get("points", 0) for c in one) for one in cells]
    assert totals == [100] * 3
    paths[0].write_text("mine", encoding="utf-8")
    assert main(["nbgrader", str(tmp_path)]) == 0 and paths[0].read_text("utf-8") == "mine"


@pytest.mark.slow
def test_the_round_from_release_to_marks(tmp_path):
    def nbgrader(*arguments):
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
        private = {"PATH": path, "JUPYTER_CONFIG_DIR": str(tmp_path / "jupyter")}
        command = [sys.executable, "-m", "nbgrader", *arguments]
        subprocess.run(command, cwd=tmp_path, env=os.environ | private, check=True)

    def submit(assignment, student, ship, factor):
        name = f"assignment-{assignment}"
        notebook = nbformat.read(tmp_path / "release" / name / f"{name}.ipynb", 4)
        assert not re.search("worked|check_task", "".join(c.source for c in notebook.cells))
        worked = worked_answers(assignment, [ship]).iloc[0]
        for cell in notebook.cells:
            text = cell.source.replace("STUDENT = 12345", f"STUDENT = {ship}")
            for variable, number in NUMBERS[assignment].items():
                given = f"{variable} = {factor * worked[number.column]:.4g}"
                text = text.replace(f"{variable} = None", given)
            cell.source = text.replace("raise NotImplementedError()", "")
        (folder := tmp_path / "submitted" / str(student) / name).mkdir(parents=True)
        nbformat.write(notebook, folder / f"{name}.ipynb")

    assert main(["nbgrader", str(tmp_path)]) == 0
    nbgrader("generate_assignment", "assignment-*")
    for assignment in MARKS:
        submit(assignment, 1001, ship=1001, factor=1)
    submit(1, 1002, ship=1002, factor=1.5)
    submit(1, 1003, ship=1001, factor=1)
    nbgrader("autograde", "assignment-*")
    nbgrader("export")

    table = pd.read_csv(tmp_path / "grades.csv").set_index(["student_id", "assignment"])
    # Two fifths of the marks of the tasks that ask for numbers: 80, 80 and 55.
    assert table.score[1001].tolist() == [32, 32, 22]
    assert table.score[1002, "assignment-1"] == 0
    assert table.flagged.dropna().to_dict() == {(1003, "assignment-1"): "yes"}
    with Gradebook(f"sqlite:///{tmp_path / 'gradebook.db'}") as book:
        listed = book.notebook_submission_dicts("assignment-1", "assignment-1")
    assert [row["student"] for row in listed if row["flagged"]] == ["1003"]
