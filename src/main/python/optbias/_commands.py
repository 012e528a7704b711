"""One function for each command that ends by itself."""

import functools
import tempfile
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeVar

from ._errors import InputError
from ._inputs import Run
from ._keywords import Option, PathLike, Words, paths
from ._process import Process
from ._results import Fit, FreeEnergy, Ladder, Mechanism, Result, Simulation, Weights

_Kind = TypeVar("_Kind", bound=Result)


@functools.cache
def _session() -> tempfile.TemporaryDirectory[str]:
    """Holds the output that was given no place, until Python ends."""
    return tempfile.TemporaryDirectory(prefix="optbias-")


def _write(
    kind: Callable[[Mapping[str, Any], Path], _Kind],
    name: str,
    runs: Sequence[Run],
    output: PathLike | None,
    options: Mapping[str, Option],
) -> _Kind:
    """Run a command whose result is read from its files."""
    if output is None:
        output = Path(tempfile.mkdtemp(dir=_session().name), name)
    path = Path(output).expanduser()
    return kind(Process(name, runs, {**options, "output": path}).finish(), path.absolute())


def command(name: str, /, *runs: Run, output: PathLike | None = None, **options: Option) -> Result:
    """Run any command by its name, with its paths or columns, and its flags as keywords."""
    if output is None:
        return Result(Process(name, runs, options).finish(), None)
    return _write(Result, name, runs, output, options)


def fit(
    run: Run | None = None, *runs: Run, output: PathLike | None = None, **options: Option
) -> Fit:
    """Compute the optimal bias toward a target.

    >>> optbias.fit("run", target="abs(phi-0.9)<0.3", passage_time="10ps", output="out")

    Args:
        run: A folder, a file, a dict of columns, or a list of those. It is left out with
            ``potential`` or ``fes``.
        runs: More of them.
        output: The folder for PLUMED's files. The default is removed when Python ends.
        options: The flags of ``optbias fit --help``, such as ``target``, ``passage_time``,
            ``speedup``, ``start``, ``cv`` and ``temperature``.
    """
    return _write(Fit, "fit", _given(run, runs), output, options)


def scan(
    run: Run | None = None, *runs: Run, output: PathLike | None = None, **options: Option
) -> Result:
    """Tabulate the bias against sigma, for a run or a fit. The columns are in ``scan``.

    The options are the flags of ``optbias scan --help``, such as ``target`` and ``sigmas``.
    """
    return command("scan", *_given(run, runs), output=output, **options)


def cvs(run: Run, *runs: Run, output: PathLike | None = None, **options: Option) -> Result:
    """Rank the other printed columns by how much the model misses them, in ``candidates``.

    The options are the flags of ``optbias cvs --help``, such as ``target`` and ``start``.
    """
    return _write(Result, "cvs", [run, *runs], output, options)


def inspect(run: Run, *runs: Run, **options: Option) -> Result:
    """Say what a run holds. The options are the flags of ``optbias inspect --help``."""
    return Result(Process("inspect", [run, *runs], options).finish(), None)


def reweight(run: Run, *runs: Run, output: PathLike | None = None, **options: Option) -> Weights:
    """Give each sample the weight that removes every bias.

    The options are the flags of ``optbias reweight --help``, such as ``skip`` and ``from_hills``.
    """
    return _write(Weights, "reweight", [run, *runs], output, options)


def fes(
    run: Run,
    *runs: Run,
    difference: Sequence[str] | None = None,
    output: PathLike | None = None,
    report: PathLike | None = None,
    **options: Option,
) -> FreeEnergy:
    """Compute the free energy and list its basins.

    Args:
        run: A folder, a file, a dict of columns, or a list of those.
        runs: More of them.
        difference: Two regions, for the free energy of the second less that of the first.
        output: The grid to write.
        report: A page to write on whether the run has converged. A notebook shows it.
        options: The flags of ``optbias fes --help``, such as ``cv``, ``bins`` and ``from_``.
    """
    if difference is not None:
        if isinstance(difference, str) or len(difference) != 2:
            raise InputError("`difference` takes two regions, such as ('phi<0', 'phi>0')")
        options["difference"] = Words(difference)
    page = None if report is None else Path(report).expanduser()
    kind = functools.partial(FreeEnergy, report=page)
    return _write(kind, "fes", [run, *runs], output, {**options, "report": page})


def kinetics(
    run: Run | None = None,
    *runs: Run,
    trajectory: PathLike | Sequence[PathLike] | None = None,
    output: PathLike | None = None,
    **options: Option,
) -> Mechanism:
    """Find the basins, the barriers, paths and times between them, and their frames.

    Args:
        run: A folder, a file, a dict of columns, or a list of those. It is left out with
            ``potential`` or ``fes``.
        runs: More of them.
        trajectory: The run's .xtc or .trr file, or one for each walker.
        output: The folder to write. The default is removed when Python ends.
        options: The flags of ``optbias kinetics --help``, such as ``pair`` and ``frames``.
    """
    options["trajectory"] = paths(trajectory)
    return _write(Mechanism, "kinetics", _given(run, runs), output, options)


def simulate(fit: PathLike, *, output: PathLike | None = None, **options: Option) -> Simulation:
    """Check a fit, or the folder of one, by Langevin dynamics on its model.

    The options are the flags of ``optbias simulate --help``, such as ``trajectories``.
    """
    return _write(Simulation, "simulate", [fit], output, options)


def export(fit: PathLike, *, output: PathLike = "ensemble", **options: Option) -> Result:
    """Write an ensemble of GROMACS runs under the bias of a fit or a rung, or under a ladder.

    The options are the flags of ``optbias export --help``, such as ``structure``, ``topology``,
    ``mdp``, ``from_`` and ``runs``.
    """
    return _write(Result, "export", [fit], output, options)


def passages(
    fit: PathLike,
    run: Run,
    *runs: Run,
    bias: PathLike | Sequence[PathLike] | None = None,
    output: PathLike | None = None,
    **options: Option,
) -> Result:
    """Compare the first passages of real runs with a fit.

    ``bias`` names the grids that the runs felt. The other options are the flags of
    ``optbias passages --help``.
    """
    return command("passages", fit, run, *runs, bias=paths(bias), output=output, **options)


def flood(fit: PathLike, *, output: PathLike | None = None, **options: Option) -> Ladder:
    """Tune a ladder of flooding biases on a fit, or on the folder of one.

    The options are the flags of ``optbias flood --help``, such as ``passage_times``. Without
    ``output``, the files are removed when Python ends.
    """
    return _write(Ladder, "flood", [fit], output, options)


def rate(run: Run, *runs: Run, output: PathLike | None = None, **options: Option) -> Result:
    """Estimate the unbiased rate from biased runs, or from a table of their times.

    >>> optbias.rate("runs").mfpt
    >>> optbias.rate({"time": times, "acc": accelerations}, time_unit="ps").mfpt

    The options are the flags of ``optbias rate --help``, such as ``target`` and ``temperature``.
    """
    return _write(Result, "rate", [run, *runs], output, options)


def paper(*studies: str, output: PathLike = "paper", **options: Option) -> Result:
    """Repeat the paper's studies. The options are the flags of ``optbias paper --help``."""
    return _write(Result, "paper", studies, output, options)


def _given(run: Run | None, runs: Sequence[Run]) -> Sequence[Run]:
    return runs if run is None else [run, *runs]
