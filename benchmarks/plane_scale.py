"""How a run in two dimensions scales: with the basin's size, the grid's fineness, and threads.

The basin is that of the conical island between walls. A larger one holds several such basins side
by side. Each run has a process of its own, whose growth in memory is the run's.
"""

import json
import resource
import subprocess
import sys
from time import perf_counter, process_time

import numpy as np

import finitevol
from wavecore import Problem
from wavecore._driver import time_loop

WIDTH, HEIGHT, CELLS = 25.0, 27.6, (250, 276)


def islands(model: str, copies: int) -> Problem:
    def bed(x: np.ndarray, y: np.ndarray) -> np.ndarray:
        distance = np.hypot(x % WIDTH - 12.96, y % HEIGHT - 13.8)
        return np.clip((3.6 - distance) / 4, 0, 0.625) - 0.32

    wave = {"kind": "solitary", "amplitude": 0.058, "direction": "right"}
    return Problem(
        model={"name": model},
        domain={"x": (0, copies * WIDTH), "y": (0, copies * HEIGHT)},
        bed={"function": bed},
        wave=[wave | {"position": [7 + n * WIDTH, 1]} for n in range(copies)],
    )


def measure(model: str, copies: int, fineness: int, threads: int) -> dict[str, float]:
    """With threads the time is the wall's, and otherwise the CPU's."""
    vars(time_loop)["perf_counter"] = perf_counter if threads else process_time
    problem, cells = islands(model, copies), [n * copies * fineness for n in CELLS]
    finitevol.solve(problem, 0.01, cells=[60, 60], threads=threads or 1)  # loads the kernels
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    end = (4.0 if threads else 1.5) / fineness
    run = finitevol.solve(problem, end, cells=cells, snapshots=2, threads=threads or 1)
    grown = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before
    size = grown * (1 if sys.platform == "darwin" else 1024) / run.cells
    return {"cells": run.cells, "ns": 1e9 * run.solve_seconds / run.steps / run.cells, "size": size}


def apart(model: str, copies: int = 1, fineness: int = 1, threads: int = 0) -> dict[str, float]:
    command = [
        sys.executable,
        "-W",
        "ignore",
        __file__,
        json.dumps([model, copies, fineness, threads]),
    ]
    return json.loads(subprocess.check_output(command))


def main() -> None:
    for model in ("shallow-water", "serre"):
        print(f"{model:24}{'cells':>10}{'ns a cell and step':>20}{'bytes a cell':>14}")
        runs = {
            "one basin": {},
            "16 basins": {"copies": 4},
            "one, 4 times as fine": {"fineness": 4},
        }
        for name, keys in runs.items():
            found = apart(model, **keys)
            size = f"{found['size']:14.0f}" if keys else ""
            print(f"  {name:22}{found['cells']:10}{found['ns']:20.0f}{size}", flush=True)
        rounds = [[apart(model, threads=threads)["ns"] for threads in (1, 2)] for _ in range(4)]
        one, two = np.min(rounds, axis=0)
        print(f"  two threads are {one / two:.2f} times as fast as one, best of four", flush=True)


if __name__ == "__main__":
    print(json.dumps(measure(*json.loads(sys.argv[1])))) if sys.argv[1:] else main()
