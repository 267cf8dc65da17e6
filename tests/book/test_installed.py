"""The commands, from a package installed away from the checkout."""

import os
import site as site_module
import subprocess
import sys
import venv
from pathlib import Path

import pytest

from shiplib.geometry import parent_hull

pytestmark = pytest.mark.book
ROOT = Path(__file__).parents[2]


def run(*command, cwd):
    subprocess.run([str(part) for part in command], cwd=cwd, check=True)


@pytest.fixture(params=["wheel", pytest.param("git", marks=pytest.mark.weekly)])
def python(request, tmp_path):
    """A new environment with its own shiplib. It borrows the dependencies, to need no network."""
    venv.create(tmp_path / "env")
    python = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin") / "python"
    ask = [python, "-c", "import site; print(site.getsitepackages()[-1])"]
    packages = Path(subprocess.check_output(ask, text=True).strip())
    pip = [sys.executable, "-m", "pip", "-q"]
    alone = ["--no-deps", "--no-build-isolation", "--no-index"]
    if request.param == "wheel":
        run(*pip, "wheel", *alone, ROOT, cwd=tmp_path)
        source = next(tmp_path.glob("*.whl"))
    elif (ROOT / ".git").exists():
        source = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("needs a git checkout")
    run(*pip, "install", *alone, "--target", packages, source, cwd=tmp_path)
    (packages / "borrowed.pth").write_text("\n".join(site_module.getsitepackages()), "utf-8")
    where = [python, "-c", "import shiplib; print(shiplib.__file__)"]
    assert Path(subprocess.check_output(where, text=True, cwd=tmp_path)).is_relative_to(packages)
    return python


def test_build_lab_and_report(python, tmp_path):
    shiplib = (python, "-m", "shiplib")
    run(*shiplib, "build", "--chapter", "resistance", "--out", "site", cwd=tmp_path)
    assert "Holtrop" in (tmp_path / "site/notebooks/resistance.html").read_text(encoding="utf-8")

    run(*shiplib, "lab", "--student", "--copy-only", "course", cwd=tmp_path)
    handed_out = {path.name for path in (tmp_path / "course/notebooks").iterdir()}
    assert handed_out == {path.name for path in ROOT.glob("notebooks/*.ipynb")}

    hull = parent_hull(length=120, beam=19, draught=6.5, block_coefficient=0.6)
    hull.to_csv(tmp_path / "hull.csv")
    inputs = ("--draught", "6.5", "--length", "120", "--speed-kn", "19", "--quick")
    run(*shiplib, "report", "hull.csv", *inputs, "--out", "report", cwd=tmp_path)
    assert "Kracht" in next((tmp_path / "report").glob("*.html")).read_text(encoding="utf-8")
