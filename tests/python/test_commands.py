"""Each command, through the real jar."""

import gzip
import html
import json
import pickle
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pytest

import optbias

pytestmark = pytest.mark.filterwarnings("ignore::optbias.OptbiasWarning")


def test_every_command_with_json_has_a_function() -> None:
    usage = subprocess.check_output([sys.executable, "-m", "optbias", "--help"], text=True)
    names = set(re.findall(r"^  (\w+) ", usage.split("Commands:")[1], flags=re.M))
    assert "fit" in names
    assert names - set(optbias.__all__) == {"completion"}


def test_keys_are_attributes(fit: optbias.Fit) -> None:
    summary = json.loads((fit.path / "summary.json").read_text())
    assert fit.to_dict() == summary
    assert list(fit) == list(summary)
    assert fit.mfpt_biased == pytest.approx(10, rel=1e-3)
    assert fit.lambda_ == fit["lambda"] == summary["lambda"]
    assert fit.diffusion_lags[1].slopes.tolist() == summary["diffusion_lags"][1]["slopes"]
    assert "mfpt_unbiased" in dir(fit)
    assert pickle.loads(pickle.dumps(fit)).sigma == fit.sigma
    with pytest.raises(AttributeError, match="mfpt_unbiased"):
        _ = fit.mfpt_unbaised


def test_fields_lie_on_their_axes(wells: dict[str, Any]) -> None:
    fit = optbias.fit(**wells, speedup=5)
    x, y = np.meshgrid(*fit.free_energy.axes, indexing="ij")
    exact = 3 * (x**2 - 1) ** 2 + 2 * (y - 0.25) ** 2
    low = exact < 10
    assert fit.free_energy.cvs == ("x", "y")
    assert fit.free_energy.values[low] == pytest.approx(exact[low] - exact.min(), abs=1e-6)


def test_kinetics_has_its_committor_and_its_path(wells: dict[str, Any]) -> None:
    found = optbias.kinetics(**wells)
    assert [(one.from_, one.to) for one in found.transitions] == [(0, 1), (1, 0)]
    assert found.transitions[0].barrier == pytest.approx(3, abs=0.01)
    assert found.committor is not None
    middle = np.argmin(abs(found.committor.axes[0]))
    assert found.committor.values[middle] == pytest.approx(0.5, abs=1e-6)
    assert found.profile is not None
    assert found.profile["y"] == pytest.approx(0.25, abs=0.01)


def test_bias_is_the_grid_less_its_offset(fit: optbias.Fit) -> None:
    rows = np.loadtxt(fit.path / "bias.grid")
    for phi, psi, value in rows[::97, :3]:
        node = fit.bias.axes[0] == phi, fit.bias.axes[1] == psi
        assert fit.bias.values[node] == pytest.approx([value - fit.bias_offset])
    assert fit.bias.values.max() == pytest.approx(fit.largest_bias, rel=1e-2)


def test_columns_give_what_their_file_gives(example: Path) -> None:
    target = "abs(phi-0.9)<0.3"
    fit = optbias.fit(
        example / "COLVAR.gz", temperature=300, target=target, passage_time=10, bins=[32, 24]
    )
    with gzip.open(example / "COLVAR.gz", "rt") as text:
        columns = dict(zip(text.readline().split()[2:], np.loadtxt(text).T, strict=True))
    again = optbias.fit(
        columns,
        cv=["phi", "psi"],
        period={"phi": ("-pi", "pi"), "psi": (-np.pi, np.pi)},
        temperature=300,
        target=target,
        passage_time=10,
        bins=np.array([32, 24]),
    )
    assert again.mfpt_unbiased == pytest.approx(fit.mfpt_unbiased, rel=1e-9)
    assert again.bias.values == pytest.approx(fit.bias.values, abs=1e-6)


@pytest.mark.parametrize("name", ["weights.dat", "weights.csv.gz"])
def test_weights_undo_a_bias(tmp_path: Path, name: str) -> None:
    x = np.random.default_rng(1).uniform(-1, 1, (2, 500))
    runs = [{"time": np.arange(500), "x": row, "wall.bias": 3 * row} for row in x]
    result = optbias.reweight(runs[0], kt=2, output=tmp_path / name)
    assert result.columns["x"] == pytest.approx(x[0])
    assert result.weights == pytest.approx(np.exp(1.5 * x[0]) / np.exp(1.5 * x[0]).sum())
    unbiased = [{"time": run["time"], "x": run["x"]} for run in runs]
    assert optbias.reweight(unbiased, kt=2).columns["x"] == pytest.approx(x.ravel())


@pytest.mark.parametrize("name", ["fes.dat", "fes.csv"])
def test_free_energy_of_a_gaussian(tmp_path: Path, name: str) -> None:
    samples = {"time": np.arange(40_000), "x": np.random.default_rng(1).normal(size=40_000)}
    result = optbias.fes(
        samples, kt=1, min=-9, max=9, bins=90, difference=("-x>0", "x>0"), output=tmp_path / name
    )
    surface = result.free_energy
    (x,) = surface.axes
    core = abs(x) < 2
    assert np.std(surface.values[core] - x[core] ** 2 / 2) < 3 * surface.errors[core].mean() < 0.2
    assert not surface.sampled[abs(x) > 7].any()
    assert np.isnan(surface.errors[~surface.sampled]).all()
    assert abs(result.difference) < 4 * result.difference_error


def test_summed_hills_take_no_errors_from_an_earlier_surface(example: Path, tmp_path: Path) -> None:
    options: dict[str, Any] = {"cv": "phi", "bins": 30, "output": tmp_path / "fes.dat"}
    assert np.isfinite(optbias.fes(example, **options).free_energy.errors).all()
    hills = optbias.fes(example, from_="hills", **options)
    assert hills.from_ == "hills"
    assert np.isnan(hills.free_energy.errors).all()


def test_results_chain(example: Path, fit: optbias.Fit, tmp_path: Path) -> None:
    simulation = optbias.simulate(fit, trajectories=2e2, write_runs=4, unbiased=False)
    assert simulation.trajectories == 200
    assert simulation.columns["time"].mean() == pytest.approx(simulation.mfpt)
    runs = simulation.path.glob("run-*/COLVAR")
    assert optbias.passages(fit, runs, bias=[fit.path / "bias.grid"]).trajectories == 4
    assert optbias.scan(fit, sigmas=[fit.sigma]).scan.mfpt == pytest.approx([fit.mfpt_biased])
    ensemble = optbias.export(fit, from_=example, runs=2, output=tmp_path / "ensemble")
    assert (Path(ensemble) / "run.sh").is_file()


def test_ladder_gives_the_rate(wells: dict[str, Any]) -> None:
    fit = optbias.fit(**{**wells, "potential": "8*(x^2-1)^2+2*(y-0.25)^2", "bins": (80, 20)})
    ladder = optbias.flood(fit, passage_times=[5, 20])
    assert [rung.mfpt_biased for rung in ladder.rungs] == pytest.approx([5, 20], rel=0.01)
    (x, _), values = ladder.biases[0].axes, ladder.biases[0].values
    assert values[x > 0] == pytest.approx(0, abs=0.01)
    runs = [
        optbias.simulate(ladder.path / name, trajectories=60, write_runs=60)
        for name in ("rung-1", "rung-2")
    ]
    rate = optbias.rate(runs)
    assert rate.mfpt_low < fit.mfpt_unbiased < rate.mfpt_high


def test_rate_of_a_table_in_memory() -> None:
    rate = optbias.rate({"time": [1, 2, 3], "acc": [10, 10, 10]}, time_unit="ns")
    assert (rate.mfpt, rate.method) == (pytest.approx(20), "upper_bound")


def test_nothing_simulated_gives_no_times(fit: optbias.Fit) -> None:
    result = optbias.simulate(fit, unbiased=True, max_steps=1)
    assert result.mfpt_error is None
    assert result.columns["time"].size == 0


def test_replaced_fit_is_not_used_for_the_earlier(wells: dict[str, Any], tmp_path: Path) -> None:
    gentle = optbias.fit(**wells, speedup=2, output=tmp_path / "über all")
    strong = optbias.fit(**wells, speedup=5, output=tmp_path / "über all")
    assert gentle.bias.values.max() < strong.bias.values.max()
    with pytest.raises(optbias.InputError, match="no longer holds this fit"):
        optbias.simulate(gentle)


def test_notebook_shows_the_report_or_a_table(example: Path, fit: optbias.Fit) -> None:
    page = html.unescape(fit._repr_html_().split('srcdoc="')[1].split('"')[0])
    assert page.lower().startswith("<!doctype html>")
    assert page.rstrip().endswith("</html>")
    assert "<th>rows</th>" in optbias.inspect(example)._repr_html_()


def test_free_energy_shows_its_report_and_writes_its_figures(example: Path, tmp_path: Path) -> None:
    result = optbias.fes(
        example, from_="hills", report=tmp_path / "fes.html", figures=tmp_path, color_range=(0, 30)
    )
    assert "Hill heights against time" in result._repr_html_()
    drawing = (tmp_path / "fes-free-energy.svg").read_text(encoding="utf-8")
    assert ">30</text>" in drawing
    assert ">40</text>" not in drawing


def test_paper_writes_its_tables(tmp_path: Path) -> None:
    result = optbias.paper("example", quick=True, output=tmp_path)
    assert result.files
    assert all((tmp_path / name).is_file() for name in result.files)


def test_server_runs_beside_python(wells: dict[str, Any], tmp_path: Path) -> None:
    with optbias.serve(**wells, speedup=5, output=tmp_path / "given") as server:
        assert json.loads(server.connection.read_text())["url"] == server.url
        assert server.status().stored_samples == 0
    result = server.stop()
    assert isinstance(result, optbias.Fit)
    assert result.mfpt_unbiased / result.mfpt_biased == pytest.approx(5, rel=1e-2)
    ladder = optbias.serve(**wells, ladder=True, passages=50, output=tmp_path / "ladder").stop()
    assert (ladder.phase, ladder.mfpt, ladder.rungs[0].missing) == ("climbing", None, 50)
    assert optbias.serve(target="x>0", output=tmp_path / "empty").stop().phase == "waiting"
    with pytest.raises(optbias.InputError, match="`target`"):
        optbias.serve(output=tmp_path / "refused")
