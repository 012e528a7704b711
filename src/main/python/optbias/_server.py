"""The live server, which runs beside Python until it is stopped."""

import atexit
import json
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from ._keywords import Option, PathLike, paths
from ._process import Process
from ._record import Record
from ._results import Fit, Result


class Server:
    """A running ``optbias serve``. Leaving a ``with`` block stops it, and so does Python's end.

    Attributes:
        path: Its folder.
        connection: The file that walkers name in CONNECTION.
        url: Its status page. This holds the token, so keep it secret.
    """

    def __init__(self, path: Path, options: Mapping[str, Option]) -> None:
        """Start it, and return once walkers can connect."""
        self.path = path.expanduser().absolute()
        self.connection = self.path / "connection"
        self._result: Result | None = None
        self._process = Process("serve", [], {**options, "output": self.path}, apart=True)
        try:
            while "Listening on" not in self._process.log():
                if not self._process.is_running():
                    self._process.finish()
                time.sleep(0.05)
            self.url: str = self._read("connection")["url"]
        except BaseException:
            self._process.abandon()
            raise
        atexit.register(self.stop)

    def status(self) -> Record:
        """The figures as the server last wrote them, which it does every few seconds."""
        while self._process.is_running() and not (self.path / "summary.json").exists():
            time.sleep(0.05)
        return Record(self._read("summary.json")) if self._process.is_running() else self.stop()

    def wait(self) -> Result:
        """Wait until it ends by itself, as one with ``ladder=True`` does once it has the rate."""
        while self._process.is_running():
            time.sleep(0.2)
        return self.stop()

    def stop(self) -> Result:
        """Stop it. The result is a Fit if the samples allow one."""
        if self._result is None:
            atexit.unregister(self.stop)
            self._process.terminate()
            summary = self._process.finish()
            kind = Result if summary["sigma"] is None else Fit
            self._result = kind(summary, self.path)
        return self._result

    def __enter__(self) -> "Server":
        return self

    def __exit__(self, *exception: object) -> None:
        self.stop()

    def _read(self, name: str) -> Any:
        return json.loads((self.path / name).read_text(encoding="utf-8"))


def serve(
    *, output: PathLike, from_: PathLike | Sequence[PathLike] | None = None, **options: Option
) -> Server:
    """Start a server for walkers that load the OPTIMAL_BIAS plug-in.

    Args:
        output: The folder for the connection file, the state and the results.
        from_: A finished run, in place of exploring.
        options: The flags of ``optbias serve --help``, such as ``target`` and ``passage_time``.
    """
    return Server(Path(output), {**options, "from_": paths(from_)})
