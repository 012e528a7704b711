"""Bad input, warnings, interrupts and a missing Java."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import optbias
from optbias._keywords import in_python_terms


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"speedup": 2, "sigma": 1}, "only one of `passage_time`, `speedup` and `sigma`"),
        ({"passage_tim": 1}, "Unknown keyword: `passage_tim`; did you mean `passage_time`"),
        ({"plumed": False}, "Unknown keyword: `plumed`"),
        ({"seed": 1.5}, "keyword `seed`: '1.5'"),
        ({"start": []}, "`start` is empty"),
        ({"start": 1j}, "`start` takes text, numbers or paths"),
    ],
)
def test_refusals_name_keywords(
    wells: dict[str, Any], options: dict[str, Any], message: str
) -> None:
    with pytest.raises(optbias.InputError, match=message) as refusal:
        optbias.fit(**wells, **options)
    assert "--" not in str(refusal.value)


@pytest.mark.parametrize(
    ("command", "python"),
    [
        ("as in --target 'x--y<0.3'", "as in `target='x--y<0.3'`"),
        ("use --from weights with --cv", "use `from_='weights'` with `cv`"),
        ("--passage-time 1fs is short (--skip).", "`passage_time='1fs'` is short (`skip`)."),
        ("add --skip 0, or --period a=-pi:pi.", "add `skip=0`, or `period='a=-pi:pi'`."),
        ("raise --bins again, or give another -o", "raise `bins` again, or give another `output`"),
        ("my--run/a-o: no such file", "my--run/a-o: no such file"),
    ],
)
def test_messages_in_python_terms(command: str, python: str) -> None:
    assert in_python_terms(command) == python


@pytest.mark.parametrize(
    ("run", "message"),
    [
        ({"time": [0, 1], "x": [0]}, "same length"),
        ({}, "one or more columns"),
        ({"x": np.zeros((3, 2))}, "one real number for each sample"),
        ({"x": ["a", "b"]}, "one real number for each sample"),
        ({0: [1, 2]}, "needs a name"),
        (np.zeros((3, 2)), "dict of columns"),
        ([], "empty"),
        ("-nowhere", "-nowhere: no such"),
    ],
)
def test_bad_runs_are_refused(run: Any, message: str) -> None:
    with pytest.raises(optbias.InputError, match=message):
        optbias.inspect(run)


def test_warnings_point_at_the_caller() -> None:
    x = np.ma.masked_greater(np.random.default_rng(1).random(200), 0.9)
    with pytest.warns(optbias.OptbiasWarning) as caught:
        result = optbias.reweight({"time": np.arange(200), "x": x}, kt=1)
    assert result.samples == x.count()
    assert len(caught) == len(result.warnings)
    assert {warning.filename for warning in caught} == {__file__}
    assert any("`time_unit`" in str(warning.message) for warning in caught)


def test_other_failures_are_no_input_errors(example: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("OPTBIAS_JAVA_OPTIONS", "-XX:+NoSuchOption")
    with pytest.raises(RuntimeError, match="NoSuchOption"):
        optbias.inspect(example)


def test_missing_or_old_java_says_how_to_get_one(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.delenv("JAVA_HOME", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    with pytest.raises(optbias.JavaNotFoundError, match=r"there is none.*conda install"):
        optbias.inspect("run")
    (tmp_path / "java").write_text("#!/bin/sh\necho 'openjdk version \"1.8.0_402\"' >&2\n")
    (tmp_path / "java").chmod(0o755)
    with pytest.raises(optbias.JavaNotFoundError, match="is Java 8"):
        optbias.inspect("run")


def test_interrupt_stops_java(fit: optbias.Fit, tmp_path: Path) -> None:
    # The JVM makes its log, named by its process id, as it starts. The work would take hours.
    options = f"-Xlog:gc:file={tmp_path}/%p"
    script = (
        "import optbias, signal, sys; signal.signal(signal.SIGINT, signal.default_int_handler); "
        "optbias.simulate(sys.argv[1], unbiased=True, max_steps=1e15)"
    )
    with subprocess.Popen(
        [sys.executable, "-c", script, fit],
        env={**os.environ, "OPTBIAS_JAVA_OPTIONS": options},
        stderr=subprocess.PIPE,
    ) as python:
        while not any(tmp_path.iterdir()):
            assert python.poll() is None
            time.sleep(0.1)
        time.sleep(1)
        python.send_signal(signal.SIGINT)
        assert b"KeyboardInterrupt" in python.communicate(timeout=60)[1]
    with pytest.raises(ProcessLookupError):
        os.kill(int(next(tmp_path.iterdir()).name), signal.SIGKILL)
