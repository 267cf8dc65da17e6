"""Two additions to nbgrader, which an exported course's nbgrader_config.py switches on."""

import csv
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbgrader.api import Gradebook
from nbgrader.plugins import CsvExportPlugin
from nbgrader.preprocessors import NbGraderPreprocessor


class FlagAnotherShip(NbGraderPreprocessor):
    """Flags, in the formgrader, a notebook that was worked for another student's ship."""

    def preprocess(self, nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        tests = [
            c for c in nb.cells if c.metadata.get("nbgrader", {}).get("grade_id") == "same-ship"
        ]
        if any(output.get("ename") == "AssertionError" for c in tests for output in c.outputs):
            about = resources["nbgrader"]
            self.log.warning("Flagged: %s handed in another student's ship", about["student"])
            with Gradebook(about["db_url"]) as book:
                names = about["notebook"], about["assignment"], about["student"]
                book.find_submission_notebook(*names).flagged = True
                book.db.commit()
        return nb, resources


class MarksWithFlags(CsvExportPlugin):
    """nbgrader's table of marks, rounded, with a last column that says who is flagged."""

    def export(self, gradebook: Gradebook) -> None:
        super().export(gradebook)
        flagged = {
            (assignment.name, submission.student.id)
            for assignment in gradebook.assignments
            for submission in assignment.submissions
            if any(notebook.flagged for notebook in submission.notebooks)
        }
        path = Path(self.to or "grades.csv")
        # nbgrader writes in the system's own encoding.
        with path.open(encoding="locale", newline="") as file:
            heads, *rows = csv.reader(file)
        with path.open("w", encoding="locale", newline="") as file:
            writer = csv.writer(file)
            writer.writerow([*heads, "flagged"])
            for row in rows:
                flag = (row[0], row[heads.index("student_id")]) in flagged
                marks = [round(float(mark), 2) for mark in row[-4:]]
                writer.writerow([*row[:-4], *marks, "yes" * flag])
