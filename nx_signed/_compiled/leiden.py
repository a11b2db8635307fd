"""The optimiser's loops, compiled just as they are."""

from nx_signed._clustering.optimiser import loops
from nx_signed._compiled.jit import jit

move_nodes, refine_groups = jit(loops.move_nodes), jit(loops.refine_groups)
