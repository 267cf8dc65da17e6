"""What was released still works: the API page's names, and students' copies of the chapters."""

import ast
import random
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest

from shiplib.display.output import STATIC_VARIABLE
from shiplib.publish.execute import run_notebook

ROOT = Path(__file__).parents[2]
RELEASE = "62f73ae"
# These take minutes each, so no sample holds them.
LONG = ["design-a-bulb", "gooseneck-ferry", "pollution-vessel", "ulcs-waves"]
SHORT = [
    *("assignments", "kelvin-michell", "lng-fleet", "panel-method", "power"),
    *("ray-theory", "resistance", "shaping-a-bulb", "ulcs-sizing", "why-bulbs"),
]


class WithoutPins(ast.NodeTransformer):
    """Drops the asserts behind the prose's numbers, and keeps those that check an answer."""

    def visit_Assert(self, node):
        return node if ast.unparse(node.test).startswith("check(") else ast.Pass()


def released(name, release=RELEASE):
    show = ["git", "show", f"{release}:notebooks/{name}.ipynb"]
    found = shutil.which("git") and subprocess.run(show, cwd=ROOT, capture_output=True)
    if not found or found.returncode:
        pytest.skip(f"needs a git checkout whose history holds {release}")
    return nbformat.reads(found.stdout.decode(), as_version=4)


def test_every_released_name_can_be_imported():
    # In a new Python, since an old path must work without the new one having been loaded.
    lines = Path(__file__).with_name("released_names.txt").read_text(encoding="utf-8").splitlines()
    code = "\n".join("from {} import {}".format(*line.split(" ", 1)) for line in lines)
    code += "\nfrom shiplib.fleet import *\nprint(read_log.__name__, log_report.__name__)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == [
        "read_log",
        "log_report",
    ]


def imports_and_uses(notebook):
    """A chapter's imports, and each attribute that it takes from an imported name."""
    cells = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    nodes = list(ast.walk(ast.parse("\n".join(cells))))
    imports = [node for node in nodes if isinstance(node, ast.Import | ast.ImportFrom)]
    names = {alias.asname or alias.name for node in imports for alias in node.names}
    names -= {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    uses = [n for n in nodes if isinstance(n, ast.Attribute) and ast.unparse(n.value) in names]
    return "\n".join(map(ast.unparse, imports + uses))


@pytest.mark.parametrize(
    ("release", "added"), [(RELEASE, []), ("8575832", ["model-to-ship", "viscous-flow"])]
)
def test_all_that_a_released_chapter_imports_is_still_there(release, added):
    # In a new Python, since pytest loads a package for its doctests without our old paths.
    chapters = [imports_and_uses(released(name, release)) for name in LONG + SHORT + added]
    assert all("shiplib" in code for code in chapters)
    code = "\n".join(f"exec({code!r}, {{}})" for code in chapters)
    subprocess.run([sys.executable, "-"], input=code.encode(), check=True)


def test_an_old_path_gives_the_same_object_and_no_other_name():
    import shiplib.geometry.files
    import shiplib.waves.boundary_layer as old

    import shiplib.files
    from shiplib import viscous

    assert old.total_resistance is viscous.total_resistance
    assert shiplib.geometry.read_hull is shiplib.geometry.files.read_hull is shiplib.files.read_hull
    assert not hasattr(old, "holtrop") and not hasattr(shiplib.geometry, "nothing")


@pytest.mark.book
@pytest.mark.parametrize("name", LONG + SHORT)
def test_a_released_chapter_runs(name, sample):
    if sample and name not in random.Random(sample).sample(SHORT, 2):
        pytest.skip("not in this commit's sample; SHIPLIB_ALL=1 runs every chapter")
    notebook = released(name)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for cell in code:
        cell.source = ast.unparse(WithoutPins().visit(ast.parse(cell.source)))
    run_notebook(notebook, name, environment={STATIC_VARIABLE: ""})
    assert all(cell.execution_count for cell in code if cell.source)
