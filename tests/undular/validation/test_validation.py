"""The published cases. Those on public data skip without it."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pytest

import finitevol
import spectral
from undular import Case
from undular._validation.cases import BENCHMARKS
from undular._validation.cases.flat_bed import flume_collision
from undular._validation.data.sources import SOURCES
from undular._validation.report.figures import draw
from undular._validation.rules import MEASURED, SOLVED
from undular._validation.verdicts import evaluate

SLOW = {"kennedy-shoaling", "laboratory-runup"}
SLOW |= {"hansen-svendsen", "mase-kirby", "luth-bar", "favre-treske"}
BASINS = "conical-island", "monai-valley", "berkhoff-shoal"
APART = {"wet-shelf", "dingemans-bar", *BASINS}

# The powers of a wave's height in the results that the cases read.
POWERS = {"energy": 2, "slide_energy_share": 2} | dict.fromkeys(
    (
        *("eta", "u", "gauges", "crest_height", "runup", "excess_mass"),
        *("wave_height", "mean_level", "eta_envelope"),
        *("max_elevation", "max_runup", "max_runup_left", "max_runup_right"),
    ),
    1,
)
# Checks of something other than a wave's height.
OTHER = {
    *("spectral: its time", "crest's place at t = 96", "spectral: energy drift", "energy drift"),
    *("greatest Froude number", "top speed", "time of the top speed"),
    *("place of the first turn", "time of the first turn"),
    *("plunging: ripples at the toe, over H", "spilling: ripples at the toe, over H"),
}
# Ratios of heights, and a mean level that errs upwards.
MET_AT_HALF_HEIGHT = {
    *(f"{case}second change over the first" for case in ("", "plunging: ", "spilling: ")),
    *("error of the asymmetry", "spilling: error of the mean level (mm)"),
}


def scaled(run, factor):
    def scale(table):
        return table | {
            name: table[name] * factor**power
            for name, power in POWERS.items()
            if table.get(name) is not None
        }

    return replace(run, variables=scale(run.variables), summary=scale(run.summary))


def evaluate_with(solve, name, folder):
    """`solve` stands for both solvers, and is given the true one before its arguments."""
    with pytest.MonkeyPatch.context() as patch:
        for solver in (finitevol, spectral):
            patch.setattr(solver, "solve", partial(solve, solver.solve))
        return evaluate(BENCHMARKS[name], folder)


def met_by_lower_waves(runs, factor, name, folder):
    lower = (scaled(run, factor) for run in runs)
    checks = evaluate_with(lambda *_, **__: next(lower), name, folder).findings.checks
    return {check.name for check in checks if check.verdict == "passed"}


def assert_judged_by_the_rules(outcome):
    checks = outcome.findings.checks
    recorded = {name for miss in outcome.benchmark.misses for name in miss.recorded}
    assert recorded <= {check.name for check in checks}
    widest = {rule.kind: rule.share for rule in (MEASURED, SOLVED)}
    for check in checks:
        assert check.limit is not None or check.kind == "own", check
        if check.within is not None:
            assert check.within <= widest.get(check.kind, SOLVED.share), check
        elif "%" in check.name:
            assert check.share_of and check.below <= 100 * widest[check.kind], check


def passed(name, folder):
    """But for its known misses, the case meets its limits, and lower waves would miss each."""
    runs = []

    def record(solve, *arguments, **keys):
        runs.append(solve(*arguments, **keys))
        return runs[-1]

    outcome = evaluate_with(record, name, folder)
    assert [check for check in outcome.findings.checks if check.verdict == "missed"] == []
    assert outcome.verdict in ("passed", "known miss"), outcome.reason
    assert_judged_by_the_rules(outcome)
    assert all(axes.lines for axes in draw(outcome.findings.panels).axes)
    # On the composite beach two waves strike the wall, and one is too short to come in whole.
    # On the 10° slope shallow water forms a bore, and there is no friction.
    # Round the island the two lower waves climb few cells, and their runups are not used.
    warned = name in ("composite-beach", "ten-degree-slope", "conical-island")
    assert bool(outcome.warnings) == warned, outcome.warnings
    assert not met_by_lower_waves(runs, 0.0, name, folder) - OTHER
    assert not met_by_lower_waves(runs, 0.5, name, folder) - OTHER - MET_AT_HALF_HEIGHT
    return outcome.findings


@pytest.mark.parametrize(
    "name",
    [
        pytest.param(name, marks=[pytest.mark.slow] if name in SLOW else [])
        for name in BENCHMARKS
        if name not in APART
    ],
)
def test_the_case_meets_its_limits(name, request):
    passed(name, request.getfixturevalue("shared_data") if BENCHMARKS[name].files else Path())


@pytest.mark.slow
@pytest.mark.parametrize("name", BASINS)
def test_the_basin_meets_its_limits(name, shared_data):
    passed(name, shared_data)


def test_dingemans_bar_meets_its_limits_and_is_drawn_in_phase(shared_data):
    measured, ours = passed("dingemans-bar", shared_data).panels[0].curves
    level = np.interp(measured.x[-400:], ours.x, ours.y)
    assert np.corrcoef(level, measured.y[-400:])[0, 1] > 0.99


@pytest.mark.slow
def test_potential_flow_is_followed_almost_until_it_overturns():
    outcome = evaluate(BENCHMARKS["wet-shelf"], Path())
    assert outcome.verdict == "known miss"
    assert_judged_by_the_rules(outcome)
    place, time, height, slope, drift = (check.ours for check in outcome.findings.checks)
    # Short of a vertical front, the crest is a little behind and below the published one.
    assert 4.09 < place < 4.3 and 18.4 < time < 18.6 and 1.9 < height < 2.01 and slope > 75
    assert drift < 1e-5


def test_the_example_of_the_flume_collision_is_that_case():
    case = Case.load(Path(__file__).parents[3] / "examples" / "flume-collision.toml")
    assert case.problem == flume_collision._flume(case.problem.model)
    # To second order, waves of heights a and b rise to a + b + ab/2d (Su and Mirie 1980).
    a, b = (wave.amplitude for wave in case.problem.waves)
    assert case.run().max_elevation == pytest.approx(a + b + a * b / (2 * 0.05), rel=0.02)


def test_every_file_has_a_source():
    assert {name for each in BENCHMARKS.values() for name in each.files} == set(SOURCES)


def test_the_hashes_are_those_of_the_public_data(shared_data):
    listed = {
        (sums.parent.relative_to(shared_data) / name).as_posix(): sha256
        for sums in shared_data.rglob("SHA256SUMS")
        for sha256, name in map(str.split, sums.read_text().splitlines())
    }
    assert {name: sha256 for name, (_, sha256) in SOURCES.items()}.items() <= listed.items()
