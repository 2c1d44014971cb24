"""Every empirical constant of the grid, the shoreline, the fading of dispersion and breaking.

Each has a source or a reason. Those with only a reason were set so that the random coasts of the
tests stay stable, and not fitted to measurements. The defaults of `Breaking.threshold`, which a
user may set, are with that class.
"""

# Smooth water and jumps

JUMP_SIZE = 0.05  # a fourth difference, over WENO's √ε. At most 0.5 % of the waves' height.
ROUGH_BED = (
    0.5  # the bed's fourth difference over its second. A sine of 9 cells has it, a corner 2.
)
SMOOTH_DEPTH_RATIO = 2.0  # within seven cells. Beyond it, wide stencils may give a negative depth.

# The stretched grid. Heights are those of the waves once Green's law has shoaled them.

FLOOD_HEIGHT = 4.0  # heights. A solitary wave of 0.3 depths climbs 3.3 on a 10° slope.
FINEST_DEPTH = 0.25  # heights. Cells shrink no further in less, or the swash alone sets the step.
LEAST_FINEST_DEPTH = 1e-4  # of the greatest depth, so that no cell is 100 times as wide as another
UNKNOWN_WAVE = 0.01  # of the greatest depth: the height assumed where a problem does not tell it
MAP_GROWTH = 30.0  # of ln Δx, over all the cells: a tenfold change takes 8 % of them or more
GRID_GROWTH = 0.15  # of ln Δx, from one cell to the next. It binds on under 200 cells.
MAP_SMOOTHING = 0.01  # of the cells: the filter's standard deviation, over which Δx changes by 30 %

# The time step

LONGEST_CFL = 1.65  # rk4 is stable to 1.73 with fifth-order faces
FALLBACK_CFL = 1.35  # and to 1.39 with first-order ones
# At a jump in a cell that may be as near the limit as the deepest: on a stretched grid, or without
# dispersion, where bores form in deep water. The bounds of `mp5` are monotone to 0.5, and at 0.75
# the ripples beside a weak bore still magnify round-off.
BORE_CFL = 0.6
BORE_SPEED = 1.2  # of √(gh) in the deepest water. A faster bore is strong, and damps those ripples.
STEEP_BED = 0.25  # of the depth, in four cells. Over a steeper bed, faces may be of first order.
RETRIES = 3  # halvings of a step that a sudden jump has spoilt, before the run is given up
CURRENT_TRAVEL = 0.9  # cells in a step. No cell gives more than it holds, so it must stay under 1.

# Two horizontal dimensions

PLANE_CFL = 1.6  # rk4 is stable to 1.68 with fifth-order faces, for cells of any shape
SMOOTH_DAMPING_CFL = 2.5  # and it bears their damping of the shortest wave to 2.61
PLANE_LAYER_CELLS = 12  # and at least `PLANE_LAYER_DEPTHS`, where the waves are dispersive. It is
PLANE_LAYER_DEPTHS = 6.0  # a third of a transect's, since four of them can outnumber the domain.
DRAINED = 0.5  # of a cell's water. If less is left after a stage, its velocity is steadied.
SHORE_SHARE = 0.2  # of a cell's depth. With less uphill of it, the shoreline is within a cell.
SLOWEST_WEDGE = 0.05  # of the fastest wave. It keeps a wedge's face within 40 times its mean depth.
# The residual that the pressure's equation may keep, over its right side, is this times (Δx/h)².
# That is the grid's own error in the dispersive terms of a wave with kh = 0.5.
RESIDUAL, LEAST_RESIDUAL, MOST_RESIDUAL = 0.02, 1e-7, 2e-3
MOST_ITERATIONS = 100  # for that pressure, which takes under ten unless the state is unsound
BED_TRAVEL = 0.5  # cells that a slide may move in a step
BED_SWERVE = 0.005  # of a motion's height: how far from a straight course the bed may go in a step
BED_HALVINGS = 10  # of a step, after which the motion counts as a jump

# Tides and discharges. An end answers in a time τ, and reflects 1/(2ωτ) of a wave.

TIDE_ERROR = 0.003  # of a tide's range: how far it may move in τ, when there are no waves
LEAST_TIDE = 1e-4  # of the depth. A smaller range is the round-off of a steady level.
SHORTEST_HOLD = 30.0  # ωτ for the waves of the problem, of which about 2 % is then reflected
LONGEST_HOLD = 250.0  # where the tide allows it, so that a surf beat ten times as slow leaves too
CREST = 1e-3  # of the depth. An initial surface that stands so far above both its ends has a wave.
CHOKING = 0.8  # the Froude number of an outflow from which a tide's hold on it fades, to none at 1
FASTEST_OUTFLOW = 2.5  # critical speeds, a Froude number of 4. It bounds q/h in a sea that dries.
SETTLING = 8.0  # times τ, in which an end's mean error at the start falls to about 1 %

# The shoreline

DRY_DEPTH = 1e-4  # of the greatest depth: BoussClaw, §2.1.3
DRY_DEPTH_CELL = 0.05  # of the greatest depth: the Δx at which the papers use that dry depth
DRY_DEPTH_OF_WAVE = 0.01  # of the waves' height, if less: a tsunami is far lower than its ocean

FILM_DEPTH = 100.0  # dry depths. In less, u is a ratio of remainders and has to be bounded.
TOP_SPEED = 2.5  # of √(gh) in the highest water. A dam break's front, the fastest flow, has 2.
BLOW_UP_SPEED = 3.0  # top speeds. No sound state has such a wave speed.

THIN_DEPTH = 2.0  # rises of the bed in a cell. In less, the surface alone gives a poor depth.
LOW_FACE = 0.25  # of a cell's depth. A reconstructed face that is shallower may go negative.
HIGH_FRONT = 0.1  # of a cell's depth. A surface that rises more across the cell is a bore's face.
SWASH_DEPTH = 0.25  # of the greatest depth. Deeper supercritical flow is a current, and no swash.
BANK_SLOPE = 0.4  # beyond it dispersion is strong in thin water, and can let a pond's seiches grow
SLIGHT_TILT = 0.02  # of the bed's slope. At twice that bank, a surface that tilts less is level.
EVEN_SLOPE = 2.0  # the greatest ratio of two cells' slopes on a beach that counts as even
TRACE_SHARE = 1e-3  # of a cell's depth. A neighbour with less has no velocity worth following.
WEDGE_BOUND = 0.34  # just over the 1/3 of the depth beside it below which a cell can be a wedge

WEDGE_OPENING = 0.75  # of a wedge's length in cells: a wave must not cross it within a stage
STAGE_TRAVEL = 0.8  # cells that the fastest wave covers in a stage, at the default Courant number
DEEPEST_FACE = 2.0  # cell depths that a face may have once the flow crosses a cell in a stage

WEDGE_ANGLE = 0.3  # of the bed's slope. Water that thins half as fast is a tongue, with no tip,
TIP_RISE = 0.01  # unless finding its tip adds less than this share of the waves' height
SEA_SHARE = 0.1  # of the waves in the most stirred water; less is only the tail of a wave
SWASH_EDGE = 0.05  # of the waves' height. Far above the film, and far below the swash's range.
ARRIVAL_HEIGHT = 0.01  # of the waves' height: well above the tails of an initial wave

# The fading of dispersion

DISPERSIVE_DEPTH = 2.0  # dry depths. The terms start here, clear of the film, and are whole at 4.
CLIFF_SLOPE = 1.0  # every model assumes a mild slope; the terms are whole to this, gone at twice it
RAPID_SHARE = 0.8  # of the current in which short waves grow: whole up to it, and gone at 1
DEPTH_CONTRAST = 0.25  # least depth over greatest in three cells: gone at it, and whole at twice it
FACE_DEPTH_CAP = 2.0  # of the shallower cell, so that a film feels no deep column's pressure

# Breaking by a roller. Times are in √(h/g). The first seven were calibrated together on the flumes
# of Hansen and Svendsen, Mase and Kirby, and Favre and Treske, and on a shoaling solitary wave.

BREAKING_SLOPE = 0.28  # s₀, that of Serre's solitary wave of 0.67 depths
ROLLER_GROWTH = 9.0  # T at twice that slope. A wave that shoals fast grows on meanwhile.
ROLLER_DECAY = 3.0  # T where the surface is level
MIXING_LENGTH = 1.3  # ℓ, in depths. Kennedy et al. (2000) have 1.2.
ROLLER_FADE = 0.55  # f. Under 1, since the rest of the dispersive terms steadies the viscous step.
TURBULENCE_DECAY = 15.0  # T_k
MOST_TURBULENCE = 0.04  # k/(gh). More is lost at once, or it would drive the swash.
WHOLE_FADE = 2.0  # f for m-Peregrine, whose ripples grow in a bore if any of its terms are left
ROLLER_SPREAD = 1.5  # V. The highest breaker's toe moves through the water at about this.
SLOWEST_FRONT = 0.4  # of √(gh), through the water. Waves are faster up to kh = 6.
SHEER_SLOPE = 1.0  # a steeper surface breaks even at rest, as at a dam
WEAKEST_FRONT = 0.2  # depths, a bore's Froude number of 1.15. No lower jump starts a roller.
COARSE_FRONT = 2.0  # a bore is spread over two or three cells, however shallow its water
VISCOUS_STEP = 0.7  # the fastest viscous decay in a step. Twice it, for ν ∝ |u_x|, is stable.
LEAST_TURBULENCE = 1e-6  # of gh. Less is dropped, so that calm water costs nothing.
FORMED_ROLLER = 0.43  # r from which a wave counts as breaking: where the shoaling one overturns
SPILLING_ROLLER = 0.1  # r from which it takes energy, or would if breaking were on

# Breaking by switching

FRONT_SLOPE = 0.02  # a gentler slope is no part of a front, so still water's ripples make none
SPENT_SLOPE = 0.15  # about 8.5°, below which a bore ends: Tissier et al. (2012)
SPENT_RATIO = 1.4  # of depths, a bore's Froude number of 1.3, below which it is undular: the same
BREAKER_DEPTH = 100.0  # dry depths at the crest. Less is a film, which has no dispersion to lose.
SURGE_FACTOR = 3.0  # on the slope's threshold with no water ahead, where a wave surges unbroken
LOOK_AHEAD = 1.0  # crest depths beyond the toe at which that water is sought, clear of the foot
SWITCH_MARGIN = 1.5  # crest depths of shallow water beside a front: the dispersive terms' reach
STENCIL_MARGIN = 2  # cells added to both lengths, so that a coarse grid's stencil is covered
STILL_BROKEN = 0.5  # a front with less of its unbroken fraction left goes on breaking
RECOVERY_TIME = 5.0  # in √(h/g). A sudden return of dispersion would give a bore infinite energy.

HIGHEST_WAVE = 0.83  # of the depth: the limiting solitary wave, Longuet-Higgins and Fenton (1974)
LEVEL_BED = 0.01  # of the depth, across a front. A wave that shoals grows higher before it breaks.
TRAVELLING = 0.9  # of a solitary wave's current. Where waves meet or reflect there is less.

# Depths. In m-Peregrine's H_xx, shorter ripples would grow without bound. With this, the runup of
# examples/periodic-runup.toml converges up to 170 cells to a depth.
SHORTEST_BEND = 0.1

# On the way to higher land, a bump caps the runup only if the water runs on past it by this share
# of the way that it came from the shore. A choice: the hollows of a rough beach are far shorter.
CREST_OVERRUN = 0.1
LOPPED_CREST = 0.25  # of the depth there. A grid that takes more off a crest gives a warning.
