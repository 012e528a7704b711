"""Finds Java, and says how to start the jar with it."""

import functools
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from ._errors import JavaNotFoundError

_JAR = Path(__file__).with_name("optbias-cli.jar")
_OLDEST = 17
# As in the shell launcher. The JVM's own log would end up in the JSON.
_OPTIONS = [
    "-XX:+UseSerialGC",
    "-Xmn64m",
    "-XX:MaxRAMPercentage=75",
    "-XX:-UsePerfData",
    "-Xlog:disable",
]


def launcher() -> list[str]:
    """The command line up to the command's name."""
    extra = os.environ.get("OPTBIAS_JAVA_OPTIONS", "").split()
    return [_find(), *_OPTIONS, *extra, "-jar", str(_JAR)]


def environment() -> dict[str, str]:
    """The variables for Java, which opens no path with an umlaut in a missing or ASCII locale."""
    if sys.platform == "linux" and shutil.which("locale"):
        found = subprocess.run(["locale", "charmap"], capture_output=True, check=False)
        if found.stderr or found.stdout.strip() == b"ANSI_X3.4-1968":
            return {**os.environ, "LC_ALL": "C.UTF-8"}
    return dict(os.environ)


def _find() -> str:
    # A notebook's kernel often runs in a conda environment that is not on the PATH.
    homes = [os.environ.get("JAVA_HOME"), sys.prefix, os.path.join(sys.prefix, "Library")]
    folders = [os.path.join(home, "bin") for home in homes if home] + os.get_exec_path()
    unfit = ""
    for folder in folders:
        java = shutil.which("java", path=folder)
        if java is not None:
            version = _version(java)
            if version >= _OLDEST:
                return java
            unfit = unfit or (f"{java} is Java {version}" if version else f"{java} does not run")
    raise JavaNotFoundError(
        f"optbias needs Java {_OLDEST} or newer, but {unfit or 'there is none'}. Install one, "
        "for example with 'conda install -c conda-forge openjdk', or set JAVA_HOME to one"
    )


@functools.cache
def _version(java: str) -> int:
    """The major version, or 0 if the program does not tell it."""
    try:
        answer = subprocess.run([java, "-version"], capture_output=True, check=False)
    except OSError:
        return 0
    found = re.search(rb'version "(?:1\.)?(\d+)', answer.stderr)
    return int(found[1]) if found else 0
