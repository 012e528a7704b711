"""Optimal bias potentials for PLUMED from metadynamics runs.

There is one function for each command of ``optbias``. Flags are keywords, and the keys of the
command's JSON are attributes of its result::

    fit = optbias.fit("run", target="abs(phi-0.9)<0.3", passage_time="10ps", output="out")
    print(fit.mfpt_unbiased, fit.bias.values.max())
    print(optbias.simulate(fit).mfpt)

``python -m optbias fit --help`` lists a command's flags. All computing is done by the Java program
that this package holds.
"""

from ._commands import (
    command,
    cvs,
    export,
    fes,
    fit,
    flood,
    inspect,
    kinetics,
    paper,
    passages,
    rate,
    reweight,
    scan,
    simulate,
)
from ._errors import InputError, JavaNotFoundError, OptbiasWarning
from ._record import Record
from ._results import Fit, FreeEnergy, Ladder, Mechanism, Result, Simulation, Weights
from ._server import Server, serve
from ._tables import Field

__all__ = [
    "Field",
    "Fit",
    "FreeEnergy",
    "InputError",
    "JavaNotFoundError",
    "Ladder",
    "Mechanism",
    "OptbiasWarning",
    "Record",
    "Result",
    "Server",
    "Simulation",
    "Weights",
    "command",
    "cvs",
    "export",
    "fes",
    "fit",
    "flood",
    "inspect",
    "kinetics",
    "paper",
    "passages",
    "rate",
    "reweight",
    "scan",
    "serve",
    "simulate",
]
