"""The example run and its fit. The tests use the installed wheel."""

from pathlib import Path

import pytest

import optbias


@pytest.fixture(scope="session")
def example() -> Path:
    return Path(__file__).resolve().parents[2] / "plumed-inputs" / "alanine-vacuum"


@pytest.fixture(scope="session")
def fit(example: Path) -> optbias.Fit:
    return optbias.fit(example, target="abs(phi-0.9)<0.3", passage_time="10ps", bins=(32, 24))


@pytest.fixture
def wells() -> dict[str, object]:
    """The keywords of a double well in x, with a narrower single well in y."""
    return {
        "potential": "3*(x^2-1)^2+2*(y-0.25)^2",
        "min": (-2, -1),
        "max": (2, 1.5),
        "bins": (40, 20),
        "kt": 1,
        "diffusion": [[1, 0], [0, 1]],
        "time_unit": "ps",
        "target": "x>0.8",
    }
