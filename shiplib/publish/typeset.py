"""Run Jupyter Book, and LaTeX after it."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from shiplib.publish.sources import COLOUR_CODES, BuildError

_LATEX_ADVICE = """--pdf needs LaTeX, and {missing} not on the PATH. Install it:
  Debian, Ubuntu: apt-get install latexmk texlive-xetex texlive-latex-extra fonts-freefont-otf
  macOS:          MacTeX
  Windows:        TeX Live, or MiKTeX with Perl
Without --pdf, the site builds without it."""


def _run(command: list[str], folder: Path) -> tuple[int, str]:
    done = subprocess.run(
        command,
        cwd=folder,
        env={**os.environ, "PYTHONUTF8": "1", "NO_COLOR": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )
    return done.returncode, COLOUR_CODES.sub("", done.stdout)


def jupyter_book(stage: Path, builder: str) -> Path:
    """Build the staged pages with warnings as errors, and return the folder of the result."""
    start = "from jupyter_book.cli.main import main; main()"
    options = ["--builder", builder, "-W", "-n", "--keep-going", "-q"]
    status, log = _run([sys.executable, "-c", start, "build", str(stage), *options], stage)
    if status:
        faults = [line for line in log.splitlines() if re.search("WARNING|ERROR|CRITICAL", line)]
        detail = "\n".join(faults).replace(f"{stage}{os.sep}", "") or log[-3000:]
        raise BuildError(f"Sphinx stopped, and warnings count as errors:\n\n{detail}")
    return stage / "_build" / builder


def require_latex() -> None:
    if missing := [tool for tool in ("latexmk", "xelatex") if shutil.which(tool) is None]:
        verb = " is" if len(missing) == 1 else " are"
        raise BuildError(_LATEX_ADVICE.format(missing=" and ".join(missing) + verb))


def pdf(stage: Path) -> Path:
    folder = jupyter_book(stage, "latex")
    latexmk = shutil.which("latexmk") or "latexmk"
    options = ["-norc", "-xelatex", "-interaction=nonstopmode", "-halt-on-error"]
    status, log = _run([latexmk, *options, "book.tex"], folder)
    if status:
        fault = log[log.find("\n!") :][:1500] if "\n!" in log else log[-1500:]
        raise BuildError(f"LaTeX stopped (a missing file means a package to install):\n{fault}")
    log = (folder / "book.log").read_text(encoding="utf-8", errors="replace")
    if lost := sorted(set(re.findall(r"Missing character: There is no (\S+)", log))):
        raise BuildError(f"the PDF's fonts lack these characters: {' '.join(lost)}")
    return folder / "book.pdf"
