"""Default settings must survive any island or bay. `make test-coasts` runs two hundred."""

import os

import numpy as np
import pytest

import finitevol
from wavecore import Problem

MODELS = ["shallow-water", "serre", "m-peregrine", "schaffer-madsen", "serre"]


def random_bed(random):
    """Islands, or a coast with bays, with mounds and pits, perhaps a quay, perhaps rough."""
    slope, bays, phase = random.uniform(0.12, 0.8), random.uniform(0, 3), random.uniform(0, 7)
    coast, quay = random.random() < 0.5, random.uniform(0.1, 0.8) * (random.random() < 0.3)
    mounds = random.uniform([8, 0, 0.5, -0.5], [18, 14, 3.5, 1.8], (random.integers(1, 5), 4))
    noise = random.uniform(-1, 1, (97, 89)) * random.choice([0, 0.02, 0.1])

    def bed(x, y):
        z = np.maximum(slope * (x - 16 + bays * np.sin(y / 2 + phase)) * coast - 1 + coast, -1)
        for at_x, at_y, width, height in mounds:
            z = z + height * np.exp(-((x - at_x) ** 2 + (y - at_y) ** 2) / width**2)
        z = z + quay * ((abs(x - 13) < 2) & (y + x / 3 > 11))
        return z + noise[(4 * x).astype(int) % 97, (4 * y).astype(int) % 89] * (x > 6)

    return bed


def random_basin(seed):
    random = np.random.default_rng(seed)
    amplitude, sides = random.uniform(0.02, 0.6), random.choice(["wall", "open", "periodic"])
    wave = {"kind": "solitary", "amplitude": amplitude, "position": [2, 7], "direction": "right"}
    if random.random() < 0.4:
        wave = {"kind": "gaussian", "amplitude": 2 * amplitude, "position": [4, 5], "width": 2.0}
    elif sides != "periodic":
        wave["angle"] = random.uniform(-15, 15)
    manning = random.choice([0, random.uniform(0.005, 0.05)])
    boundary = {"left": random.choice(["wall", "open"]), "bottom": sides, "top": sides}
    problem = Problem(
        model={"name": MODELS[seed % len(MODELS)], "gravity": 1.0, "manning": manning},
        domain={"x": (0, 22), "y": (0, 14), "boundary": {k: str(v) for k, v in boundary.items()}},
        bed={"function": random_bed(random)},
        wave=[wave],
    )
    return problem, (int(random.integers(40, 100)), int(random.integers(30, 64)))


@pytest.mark.filterwarnings("ignore::wavecore.errors.AccuracyWarning")
@pytest.mark.parametrize("seed", range(int(os.environ.get("UNDULAR_BASINS", 2))))
def test_a_random_basin_keeps_its_water_and_its_step(seed):
    problem, cells = random_basin(seed)
    run = finitevol.solve(problem, 36.0, cells=cells, snapshots=7)
    assert np.isfinite([run.water_depth, run.u, run.v]).all()
    assert run.water_depth.min() >= 0
    assert run.mass_drift < 1e-12
    assert run.energy.max() < 1.15 * run.energy[0] or "open" in problem.domain.boundary
    crossing = min(22 / cells[0], 14 / cells[1]) / np.sqrt(problem.depth)
    steps = np.diff(run.step_time) / crossing
    assert steps.mean() > 0.25
    assert steps.min() > 0.03
