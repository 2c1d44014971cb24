"""The order in which bands take several sweeps, so that each is still in the cache for the next.

A band may take a sweep once it and its two neighbours have taken the one before. So each sweep
follows one band behind the last. All start from the seams, where two threads or two periodic sides
meet, and the threads keep in step only until the last sweep has left those.
"""

from collections.abc import Sequence

Task = tuple[int, int]  # a sweep and a band
_RUN = 3  # bands that take a sweep before the next sweep has its turn. It bears only on the speed.


def rounds(threads: Sequence[int], sweeps: int, periodic: bool) -> list[list[Task]]:
    """Given each band's thread. Within a round no thread need wait for another."""
    count = len(threads)
    seams = [n for n in range(1, count) if threads[n] != threads[n - 1]] + [0, count] * periodic
    lags = [min(max(n - seam, seam - 1 - n) for seam in seams or [0]) for n in range(count)]
    last = sweeps - 1 if len(set(threads)) > 1 else 0
    tasks: list[list[Task]] = [[] for _ in range(last + 1)]
    order = (
        ((lag + k) // _RUN, k, lag + k, n) for k in range(sweeps) for n, lag in enumerate(lags)
    )
    for _, k, turn, n in sorted(order):
        tasks[min(turn, last)].append((k, n))
    return tasks
