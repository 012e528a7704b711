"""What the commands return. A result reads its arrays at once, so it outlives its files."""

import hashlib
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from . import _notebook
from ._errors import InputError
from ._record import Record
from ._tables import Array, Field, read_field, read_table


class Result(Record):
    """A command's figures, under the keys of its JSON. It stands for its path in later commands.

    Attributes:
        path: The file or folder that the command wrote; None if it wrote none.
    """

    def __init__(
        self, json: Mapping[str, Any], path: Path | None, report: Path | None = None
    ) -> None:
        """Hold a command's JSON, the path of its output, and its report if that lies elsewhere."""
        super().__init__(json)
        self.path = path
        file = report or (None if path is None else path / "report.html")
        self._report = file.read_text(encoding="utf-8") if file and file.is_file() else None

    def __fspath__(self) -> str:
        if self.path is None:
            raise InputError("this result has no files to go on from; make it with `output`")
        return str(self.path)

    def _repr_html_(self) -> str:
        if self._report is None:
            return _notebook.table(self._json)
        return _notebook.frame(self._report)


class Fit(Result):
    """An optimal bias with the model behind it.

    Attributes:
        bias: The values of ``bias.grid``, less the constant ``bias_offset``.
        free_energy: F without the bias, zero at its lowest.
    """

    path: Path

    def __init__(self, json: Mapping[str, Any], path: Path) -> None:
        """Read the folder of a fit."""
        super().__init__(json, path)
        self.bias: Field = read_field(path / "bias.grid", self.cvs, offset=self.bias_offset)
        self.free_energy: Field = read_field(
            path / "fes.dat", self.cvs, errors=_errors_beside(path / "fes.dat")
        )
        self._model = self._digest()

    def __fspath__(self) -> str:
        if self._digest() != self._model:
            raise InputError(
                f"{self.path} no longer holds this fit; fit again, with an `output` of its own"
            )
        return str(self.path)

    def _digest(self) -> bytes | None:
        file = self.path / "model.json"
        return hashlib.sha256(file.read_bytes()).digest() if file.is_file() else None


class Ladder(Result):
    """Flooding biases of several strengths.

    Attributes:
        biases: Each rung's bias, the strongest first. It is zero across the transition region.
    """

    path: Path

    def __init__(self, json: Mapping[str, Any], path: Path) -> None:
        """Read the folder that ``flood`` wrote."""
        super().__init__(json, path)
        self.biases: list[Field] = [
            read_field(path / rung["name"] / "bias.grid", self.cvs, offset=rung["bias_offset"])
            for rung in json["rungs"]
        ]


class FreeEnergy(Result):
    """A free energy with its basins.

    Attributes:
        free_energy: The surface.
    """

    path: Path

    def __init__(self, json: Mapping[str, Any], path: Path, report: Path | None = None) -> None:
        """Read the grid that ``fes`` wrote, and its report if it wrote one."""
        super().__init__(json, path, report)
        # An error file beside summed hills is left from an earlier surface.
        errors = None if self.from_ == "hills" else _errors_beside(path)
        self.free_energy: Field = read_field(path, self.cvs, errors=errors)


class Mechanism(Result):
    """Basins and the transitions between them.

    Attributes:
        committor: That of the chosen ``pair``; None if no two basins are joined.
        profile: The columns of its minimum free-energy path; None likewise.
    """

    path: Path

    def __init__(self, json: Mapping[str, Any], path: Path) -> None:
        """Read the folder that ``kinetics`` wrote."""
        super().__init__(json, path)
        joined = self.pair is not None
        self.committor: Field | None = (
            read_field(path / "committor.grid", self.cvs) if joined else None
        )
        self.profile: dict[str, Array] | None = read_table(path / "path.csv") if joined else None


class Weights(Result):
    """A run's samples with the weights that remove every bias.

    Attributes:
        columns: ``time``, the CVs, ``bias``, ``rct`` and ``logweight``, one trajectory after
            another.
        log_weights: The natural logarithm of each sample's weight, up to a constant.
    """

    path: Path

    def __init__(self, json: Mapping[str, Any], path: Path) -> None:
        """Read the table that ``reweight`` wrote."""
        super().__init__(json, path)
        self.columns: dict[str, Array] = read_table(path)
        self.log_weights: Array = self.columns["logweight"]

    @property
    def weights(self) -> Array:
        """Each sample's weight. They sum to 1."""
        weights: Array = np.exp(self.log_weights - np.logaddexp.reduce(self.log_weights))
        return weights


class Simulation(Result):
    """Langevin passages on a fit's model.

    Attributes:
        columns: Each passage's ``time``, and ``censored``, which is 1 if it never arrived. Both
            are empty if nothing was simulated.
    """

    path: Path

    def __init__(self, json: Mapping[str, Any], path: Path) -> None:
        """Read the folder that ``simulate`` wrote."""
        super().__init__(json, path)
        self.columns: dict[str, Array] = (
            read_table(path / "passage-times.csv")
            if self.simulated
            else {"time": np.empty(0), "censored": np.empty(0)}
        )


def _errors_beside(surface: Path) -> Path | None:
    name = re.sub(r"(?<=.)((\.[A-Za-z]+)?(\.gz)?)$", r".error\1", surface.name, count=1)
    file = surface.with_name(name)
    return file if file.is_file() else None
