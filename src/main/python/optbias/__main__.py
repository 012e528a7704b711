"""The ``optbias`` command itself, for those who installed it with pip."""

import os
import subprocess
import sys

from . import _java
from ._errors import JavaNotFoundError


def main() -> None:
    """Become the Java program, so that it gets the signals and the terminal."""
    try:
        line = [*_java.launcher(), *sys.argv[1:]]
    except JavaNotFoundError as error:
        sys.exit(f"error: {error}")
    if os.name != "posix":
        sys.exit(subprocess.call(line))
    os.execve(line[0], line, _java.environment())


if __name__ == "__main__":
    main()
