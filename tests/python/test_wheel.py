"""The wheel that Maven packs, and the README's use of it."""

import base64
import csv
import hashlib
import importlib.metadata
import zipfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def test_record_lists_every_file_with_its_checksum() -> None:
    name = f"optbias-{importlib.metadata.version('optbias')}"
    with zipfile.ZipFile(ROOT / "target" / f"{name}-py3-none-any.whl") as wheel:
        record = f"{name}.dist-info/RECORD"
        expected = [[record, "", ""]]
        for file in set(wheel.namelist()) - {record}:
            content = wheel.read(file)
            digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode()
            expected.append([file, "sha256=" + digest.rstrip("="), str(len(content))])
        assert sorted(csv.reader(wheel.read(record).decode().splitlines())) == sorted(expected)
        assert "optbias/py.typed" in wheel.namelist()


def test_readme_example_plots_the_bias(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    (tmp_path / "plumed-inputs").symlink_to(ROOT / "plumed-inputs")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    exec((ROOT / "README.md").read_text().split("```python\n")[1].split("```")[0], {})
    assert (tmp_path / "bias.png").read_bytes().startswith(b"\x89PNG")
