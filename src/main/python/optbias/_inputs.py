"""Turns runs into the paths that the command reads, writing out those that are in memory."""

import csv
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, Protocol, TypeAlias, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError
from ._keywords import PathLike


@runtime_checkable
class Columns(Protocol):
    """Samples by column name, such as a dict of arrays or a pandas table."""

    def keys(self) -> Iterable[Any]:
        """The names."""

    def __getitem__(self, name: Any, /) -> Any:
        """The values of one column."""


Run: TypeAlias = PathLike | Columns | Iterable[PathLike | Columns]


def arguments(runs: Iterable[Run], folder: Path) -> list[str]:
    """The path of each run. Columns go into files in the folder, one for each trajectory."""
    words = []
    for number, run in enumerate(_parts(runs), start=1):
        if isinstance(run, str | os.PathLike):
            path = os.path.expanduser(run)
            words.append(os.path.join(".", path) if path.startswith("-") else path)
        else:
            words.append(str(_write(run, folder / f"columns-{number}.csv")))
    return words


def _parts(runs: Iterable[Run]) -> Iterable[PathLike | Columns]:
    for run in runs:
        if isinstance(run, str | os.PathLike | Columns):
            yield run
        elif isinstance(run, Iterable) and not isinstance(run, np.ndarray):
            parts = list(run)
            if not parts:
                raise InputError("the list of files is empty; check the pattern that made it")
            yield from _parts(parts)
        else:
            raise InputError(
                f"a run is a path, a dict of columns such as {{'time': t, 'phi': phi}}, or a list "
                f"of those, not {type(run).__name__}"
            )


def _write(columns: Columns, file: Path) -> Path:
    names = list(columns.keys())
    arrays = [_column(name, columns[name]) for name in names]
    lengths = {name: len(array) for name, array in zip(names, arrays, strict=True)}
    if len(set(lengths.values())) != 1 or not len(arrays[0]):
        raise InputError(f"give one or more columns of the same length, not the lengths {lengths}")
    with file.open("w", encoding="utf-8", newline="") as out:
        csv.writer(out, lineterminator="\n").writerow(names)
        # 17 digits give back the very same double.
        np.savetxt(out, np.column_stack(arrays), fmt="%.17g", delimiter=",")
    return file


def _column(name: object, values: Any) -> NDArray[np.float64]:
    if not isinstance(name, str):
        raise InputError(f"a column needs a name such as 'time' or 'phi', not {name!r}")
    array = np.asarray(values)
    if array.ndim != 1 or array.dtype.kind not in "fiub":
        raise InputError(
            f"the column {name!r} must be one real number for each sample, "
            f"but has the shape {array.shape} and the type {array.dtype}"
        )
    return np.where(np.ma.getmask(values), np.nan, array.astype(np.float64))
