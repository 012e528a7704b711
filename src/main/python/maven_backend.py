"""Lets pip install from a checkout, by asking Maven for the wheel (PEP 517)."""

import shutil
import subprocess
from pathlib import Path

_ROOT = Path(__file__).resolve().parents[3]


class UnsupportedOperation(Exception):  # noqa: N818 - PEP 517 sets the name.
    """This folder cannot be built apart from the Java sources."""


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None
) -> str:
    """Build the jar and the wheel without the tests, and return the wheel's name."""
    maven = shutil.which("mvn")
    if maven is None:
        raise SystemExit(
            "error: building optbias needs Maven and a JDK 17 or newer. Install them, for example "
            "with 'conda install -c conda-forge maven openjdk', or install a wheel that is built"
        )
    options = ["-B", "-q", "-DjarOnly", "-Pwheel", "-Dmaven.test.skip=true"]
    subprocess.run([maven, *options, "package"], cwd=_ROOT, check=True)
    wheel = max(_ROOT.glob("target/optbias-*.whl"), key=lambda file: file.stat().st_mtime)
    shutil.copy(wheel, wheel_directory)
    return wheel.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """Refuse, since the repository is the source distribution."""
    raise UnsupportedOperation("optbias has no sdist; build a wheel from the repository")
