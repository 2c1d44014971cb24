from itertools import product

import pytest

from finitevol._grid.wavefront import rounds


@pytest.mark.parametrize("periodic", [False, True])
@pytest.mark.parametrize("team", [1, 2, 3, 5])
def test_a_band_takes_a_sweep_after_its_neighbours_have_taken_the_last(team, periodic):
    for bands, sweeps in product([1, 2, 3, 4, 7, 23], [1, 2, 3, 14]):
        threads = [n * team // bands for n in range(bands)]
        found = rounds(threads, sweeps, periodic)
        when = {task: (r, k) for r, tasks in enumerate(found) for k, task in enumerate(tasks)}
        assert sum(map(len, found)) == len(when) == bands * sweeps
        for sweep, band, step in product(range(1, sweeps), range(bands), (-1, 0, 1)):
            if periodic or 0 <= band + step < bands:
                other = (band + step) % bands
                before, after = when[sweep - 1, other], when[sweep, band]
                # Another thread's work is known to be done only once its round is over.
                assert before < after if threads[other] == threads[band] else before[0] < after[0]
