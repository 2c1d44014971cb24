"""The set-ups and the examples in two dimensions. `test_validation.py` runs the cases."""

import subprocess
import tomllib
from pathlib import Path
from runpy import run_path
from types import SimpleNamespace

import numpy as np
import pytest

import undular
from undular import Case
from undular._validation.cases.basins import berkhoff, conical_island, monai

EXAMPLES = Path(__file__).parents[3] / "examples"


def assert_alike(example, case, tolerance):
    x, y = (np.linspace(*ends, 301) for ends in (case.domain.x, case.domain.y))
    beds = (problem.bed.elevation(x, y[:, None]) for problem in (example, case))
    np.testing.assert_allclose(*beds, rtol=0, atol=tolerance)
    assert example.replace(bed=case.bed) == case


def test_the_examples_of_the_island_are_that_case():
    example = Case.load(EXAMPLES / "conical-island.toml").problem
    case = conical_island._problem(conical_island.Trial("C"))
    assert example.waves[0].amplitude == pytest.approx(case.waves[0].amplitude)
    assert_alike(example.replace(waves=case.waves), case, 4e-4)  # a cone of 120 facets
    single, swept = (
        tomllib.loads((EXAMPLES / f"{name}.toml").read_text("utf-8"))
        for name in ("conical-island", "island-sweep")
    )
    heights = [0.32 * height for height in conical_island._WAVES.values()]
    assert swept.pop("sweep")["grid"] == {"wave.amplitude": pytest.approx(heights)}
    del single["wave"][0]["amplitude"], single["output"]["snapshots"]
    single["solver"]["cells"] = [1.5 * cells for cells in single["solver"]["cells"]]
    assert swept == single


def test_the_example_of_the_shoal_is_that_case():
    example = run_path(str(EXAMPLES / "berkhoff_shoal.py"))["PROBLEM"]
    assert_alike(example, berkhoff._problem(), 1e-15)
    # The top of the shoal, the wave maker, and the corner where the slope is cut off.
    depths = -example.bed.elevation([0, -10, 12], [0, -10, -10])
    assert depths == pytest.approx([0.1332, 0.45, 0.07])


def test_the_example_of_the_valley_is_that_case(shared_data):
    bed, wave = (shared_data / name for name in monai.BENCHMARK.files[:2])
    keys = {"bed.file": str(bed), "incoming.file": str(wave)}
    example = Case.load(EXAMPLES / "monai-valley.toml", keys).problem
    assert example == monai._problem(bed, wave)
    assert example.bed.elevation(0, 0) == pytest.approx(-0.13535)


def test_a_runup_is_read_in_its_direction_to_well_within_a_cell():
    x, y = np.arange(0.05, 25, 0.1), np.arange(0.05, 27.6, 0.1)
    east, north = x - 12.96, y[:, None] - 13.8
    level = 0.1 + (0.04 * east + 0.02 * north) / np.hypot(east, north)
    envelope = np.where(level > conical_island._bed(x, y[:, None]), level, np.nan)
    run = SimpleNamespace(x=x, y=y, eta_envelope=envelope)
    runups = conical_island._runups(run, [0, 90, 180, 270])
    assert runups == pytest.approx([0.08, 0.14, 0.12, 0.06], abs=1e-3)  # a cell rises by 0.025


@pytest.mark.slow
def test_two_ranks_sweep_the_three_waves_into_one_file(tmp_path):
    file = tmp_path / "islands.nc"
    sweep = "undular", "sweep", EXAMPLES / "island-sweep.toml", "-o", file
    subprocess.run(["mpirun", "-n", "2", *sweep], check=True, timeout=900)
    result = undular.load(file)
    assert result.failed == 0 and not any(result.variables["warnings"])
    assert (np.diff(result.max_runup) > 0).all()
    crests = [result.arrays(member)["gauges"][:, 2].max() for member in range(3)]
    assert crests == pytest.approx([0.020, 0.036, 0.061], rel=0.1)  # as measured at gauge 16
    assert result.max_runup[-1] == pytest.approx(0.175, rel=0.15)  # by Briggs et al. (1995)
