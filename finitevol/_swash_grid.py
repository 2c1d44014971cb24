"""Whether a grid has cells enough for the runup that it found."""

from wavecore._base.arrays import Array

# A runup is doubted if it falls short of both numbers of a pair: the cells that the shoreline
# climbs, and those in g s τ², the length of the wave at the shore. Of 828 runs on slopes of 1:50 to
# 1:2.5, those that only the second pair catches were typically 5 to 15 % off.
_FEWEST_CELLS = ((3.0, 30.0), (8.0, 15.0))


def is_coarse(climbed: float, length: float) -> bool:
    """From the shoreline's way and the `swash_length`, both in cells."""
    return any(climbed < climb and length < wave for climb, wave in _FEWEST_CELLS)


def swash_length(times: Array, levels: Array, run: float, gravity: float) -> float:
    """g s τ², where the shoreline takes τ for the upper half of its rise, and s is that over `run`.

    A long wave lifts the water by a steep shore as a whole, and a cell or two then measure it well.
    """
    peak, rise = int(levels.argmax()), levels - levels[0]
    tau = times[peak] - times[:peak][rise[:peak] < rise[peak] / 2][-1]
    return float(gravity * rise[peak] / run * tau**2) if run > 0 else 0.0
