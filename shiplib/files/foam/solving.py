"""Solve one problem on a sequence of grids, each started from the one before."""

import re
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from joblib import cpu_count
from tqdm import tqdm

from shiplib._checks import warn
from shiplib._progress import progress_bar
from shiplib._result import Floats
from shiplib.files.foam.case import write_case, write_controls
from shiplib.files.foam.folders import check_free, keep_case, scratch
from shiplib.files.foam.formats import read_field, read_forces
from shiplib.files.foam.installation import launch_fault, launcher, openfoam
from shiplib.files.foam.processes import run
from shiplib.viscous.rans.faces import Faces, faces_of
from shiplib.viscous.rans.grid import Grid
from shiplib.viscous.rans.problem import Problem, Solution, SolverError
from shiplib.viscous.rans.schedule import check_sound, is_settled, stops, window
from shiplib.viscous.rans.start import carried_over

# With fewer, the cores spend their time talking to each other.
_CELLS_PER_CORE = 5000
_RESIDUAL = re.compile(r"Solving for p\w*, Initial residual = ([^,]+)")


def solve(
    problem: Problem, grids: Sequence[Grid], density: float, jobs: int | None, keep: Path | None
) -> list[tuple[Faces, Solution]]:
    """A solution on each grid. The last case is moved to `keep`; one that fails always stays.

    A double body that diverges is tried once more, in smaller steps.
    """
    if keep:
        check_free(keep)
    environment, folder = openfoam(), scratch()
    cells = [int(grid.live.sum()) for grid in grids]
    work = sum(count * stops(problem, k == 0)[0] for k, count in enumerate(cells))
    shape = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}<{remaining}"
    usable = jobs or cpu_count(only_physical_cores=True)
    if usable > 1 and (cause := launch_fault(environment, usable)):
        warn(f"OpenFOAM runs on one core, since {cause}")
        usable = 1
    solved: list[tuple[Faces, Solution]] = []
    try:
        with progress_bar(
            total=work, delay=3, leave=False, bar_format=shape, smoothing=0.02
        ) as bar:
            for k, grid in enumerate(grids):
                bar.set_description_str(f"OpenFOAM, mesh {k + 1} of {len(grids)}", refresh=False)
                case, faces = folder / f"mesh{k + 1}", faces_of(grid)
                start = carried_over(problem, solved[-1][1].fields, grids[k - 1], grid) if k else {}
                cores = max(1, min(usable, cells[k] // _CELLS_PER_CORE))
                while len(solved) == k:
                    write_case(case, problem, grid, faces, start, density)
                    runner = _Runner(case, problem, environment, cores, cells[k], bar)
                    try:
                        solved.append((faces, runner.settle(faces, density, cold=not start)))
                    except SolverError as fault:
                        if problem.gentle or problem.free_surface or "diverged" not in str(fault):
                            raise
                        shutil.rmtree(case)
                        problem, bar.total = replace(problem, gentle=True), bar.total + 2 * work
    except SolverError as fault:
        log = max(case.glob("log.*"), key=lambda path: path.stat().st_mtime_ns)
        cure = " Look for a square end or a step in the offsets, or try another refinement."
        cure *= "diverged" in str(fault)
        raise SolverError(
            f"on mesh {k + 1} of {len(grids)}, {fault}.{cure} The log is {log}"
        ) from None
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise
    if keep:
        keep_case(case, keep)
    shutil.rmtree(folder)
    return solved


class _Runner:
    def __init__(
        self,
        case: Path,
        problem: Problem,
        environment: Mapping[str, str],
        cores: int,
        cells: int,
        bar: tqdm,
    ) -> None:
        self._case, self._problem, self._environment = case, problem, environment
        self._cores, self._cells, self._bar = cores, cells, bar
        self._residuals: list[float | None] = []

    def settle(self, faces: Faces, density: float, *, cold: bool) -> Solution:
        """Run on from stop to stop, until the drag is steady."""
        problem, case, span = self._problem, self._case, window(self._problem)
        solver = "interFoam" if problem.free_surface else "simpleFoam"
        for end in (ends := stops(problem, cold)):
            write_controls(case, problem, end, span, self._cores)
            if end != ends[0]:
                self._bar.total += (end - len(self._residuals)) * self._cells
            elif self._cores > 1:
                self._run("decomposePar")
            self._run(solver, parallel=self._cores > 1)
            drag = -2 * read_forces(case) / (density if problem.free_surface else 1)
            if is_settled(problem, drag):
                break
        check_sound(problem, drag)
        if self._cores > 1:
            self._run("reconstructPar", "-latestTime")

        def read(name: str, count: int = self._cells, patch: str | None = None) -> Floats:
            mean = case / str(end) / f"{name}Mean"
            return read_field(mean if mean.exists() else mean.with_name(name), count, patch)

        names = ("p_rgh", "alpha.water") if problem.free_surface else ("p",)
        on_hull = len(faces.owner[faces.patches["hull"]])
        shear, y_plus = (read(name, on_hull, "hull") for name in ("wallShearStress", "yPlus"))
        fields = {name: read(name) for name in ("U", "k", "omega", "nut", *names)}
        return Solution(fields, -shear, y_plus, drag, np.array(self._residuals, float), span)

    def _run(self, program: str, *options: str, parallel: bool = False) -> None:
        command = [program, *options]
        if parallel:
            command = [*launcher(self._environment, self._cores), *command, "-parallel"]
        watch = self._follow if program.endswith("Foam") else lambda line: None
        run(command, self._case / f"log.{program}", self._environment, watch)

    def _follow(self, line: str) -> None:
        if line.startswith("Time = "):
            self._residuals.append(None)
            self._bar.update(self._cells)
        elif self._residuals[-1:] == [None] and (found := _RESIDUAL.search(line)):
            self._residuals[-1] = float(found[1])
