"""Runs one command in a Java process."""

import inspect
import json
import os
import re
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from . import _inputs, _java, _keywords
from ._errors import InputError, OptbiasWarning
from ._inputs import Run
from ._keywords import Option

_BAD_INPUT = 2
# Seconds that Java gets to remove its unfinished files.
_PATIENCE = 5


class Process:
    """A command that has started. What it prints goes to files, so it never waits for a reader."""

    def __init__(
        self, name: str, runs: Iterable[Run], options: Mapping[str, Option], *, apart: bool = False
    ) -> None:
        """Start it. One that is apart does not get the Ctrl-C of the terminal or the notebook."""
        self._scratch = tempfile.TemporaryDirectory(prefix="optbias-")
        self._folder = Path(self._scratch.name)
        self._printed = {"out": "", "err": ""}
        try:
            words = [name, *_inputs.arguments(runs, self._folder), *_keywords.flags(options)]
            with (self._folder / "out").open("wb") as out, (self._folder / "err").open("wb") as err:
                self._java = subprocess.Popen(
                    [*_java.launcher(), *words, "--json"],
                    stdin=subprocess.DEVNULL,
                    stdout=out,
                    stderr=err,
                    env=_java.environment(),
                    start_new_session=apart,
                )
        except BaseException:
            self._scratch.cleanup()
            raise

    def is_running(self) -> bool:
        """Whether it has yet to end."""
        return self._java.poll() is None

    def log(self) -> str:
        """What it has printed on standard error."""
        return self._read("err")

    def terminate(self) -> None:
        """Ask it to end."""
        self._java.terminate()

    def abandon(self) -> None:
        """End it if it still runs, and remove its scratch files."""
        self._java.terminate()
        try:
            self._java.wait(_PATIENCE)
        except subprocess.TimeoutExpired:
            pass
        finally:
            self._java.kill()
            self._java.wait()
            self._scratch.cleanup()

    def finish(self) -> dict[str, Any]:
        """Wait for its JSON, and pass on its warnings or its error. An interrupt ends it."""
        try:
            status = self._java.wait()
            out, log = self._read("out"), self.log()
        finally:
            self.abandon()
        if status != 0:
            error = re.split(r"^error: ", log, maxsplit=1, flags=re.M)[-1]
            message = _keywords.in_python_terms(error.strip())
            if status == _BAD_INPUT:
                raise InputError(message)
            raise RuntimeError(f"optbias ended with status {status}: {message or out.strip()}")
        for entry in re.split(r"^(?=warning: )", _keywords.in_python_terms(log), flags=re.M):
            if entry.startswith("warning: "):
                _warn(entry.removeprefix("warning: ").strip())
            else:
                sys.stderr.write(entry)
        summary: dict[str, Any] = json.loads(out)
        return summary

    def _read(self, stream: str) -> str:
        if self._folder.exists():
            text = (self._folder / stream).read_text(encoding="utf-8", errors="replace")
            # The folder of the columns is gone when anyone reads this.
            self._printed[stream] = text.replace(f"{self._folder}{os.sep}", "")
        return self._printed[stream]


def _warn(message: str) -> None:
    """Warn at the line that called into this package."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level += 1
        frame = frame.f_back
    warnings.warn(message, OptbiasWarning, stacklevel=level)
