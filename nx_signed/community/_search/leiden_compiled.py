"""The optimiser's loops, compiled just as they are."""

from nx_signed._core.jit import jit
from nx_signed.community._search import leiden_loops as loops

move_nodes, refine_groups = jit(loops.move_nodes), jit(loops.refine_groups)
