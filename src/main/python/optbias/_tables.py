"""Reads the tables and grids that optbias writes, and no others."""

import csv
import gzip
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True, eq=False, repr=False)
class Field:
    """A function of the CVs on a grid, in the run's units.

    ``values[i, j]`` lies at ``axes[0][i], axes[1][j]``, so Matplotlib draws it with
    ``contourf(*field.axes, field.values.T)``. A periodic CV has no node on its upper end.

    Attributes:
        cvs: The names of the CVs.
        axes: For each CV, the coordinates of the nodes.
        values: The value at each node.
        errors: Its standard error; NaN where that is not known.
        sampled: False where the run never went, so that a free energy is only a plateau. It is
            None for a bias and for summed hills.
    """

    cvs: tuple[str, ...]
    axes: tuple[Array, ...]
    values: Array
    errors: Array
    sampled: NDArray[np.bool_] | None

    def __repr__(self) -> str:
        return f"Field(cvs={self.cvs}, shape={self.values.shape})"


def read_table(file: Path) -> dict[str, Array]:
    """The columns of a PLUMED or CSV table, gzipped or not."""
    opener = gzip.open if file.name.endswith(".gz") else open
    with opener(file, "rt", encoding="utf-8") as text:
        header = text.readline()
        is_plumed = header.startswith("#! FIELDS")
        names = header.split()[2:] if is_plumed else next(csv.reader([header]))
        rows = np.loadtxt(text, delimiter=None if is_plumed else ",", ndmin=2)
    return dict(zip(names, np.ascontiguousarray(rows.T), strict=True))


def read_field(
    file: Path, cvs: Sequence[str], *, errors: Path | None = None, offset: float = 0
) -> Field:
    """The first column after the CVs in a grid, less an offset."""
    columns = list(read_table(file).values())
    axes = tuple(np.unique(column) for column in columns[: len(cvs)])
    shape = [len(axis) for axis in axes]
    # In the file the first CV runs fastest.
    values = columns[len(cvs)].reshape(shape, order="F") - offset
    if errors is None:
        return Field(tuple(cvs), axes, values, np.full(shape, np.nan), None)
    *_, error, sampled = (
        column.reshape(shape, order="F") for column in read_table(errors).values()
    )
    return Field(tuple(cvs), axes, values, np.where(sampled > 0, error, np.nan), sampled > 0)
