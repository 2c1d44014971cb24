"""The reasons to doubt a runup that a transect and a plane have in common."""

from wavecore._base.arrays import Array

UNREACHED = 0.01  # the shoreline's rise, over the waves' height
LATE = 0.95  # of the run
THICK = 0.1  # the dry depth, over the waves' height

STILL_RISING = "the shoreline is still rising at the end, so max_runup may be too low"
THICK_FILM = "dry_depth is over a tenth of the waves' height, so max_runup may be far too low"
NO_FRICTION = (
    "without friction a broken wave runs up as a film whose reach grows as the grid is refined; "
    "set model.manning"
)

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
