"""The loops of simulated annealing and of packing cycles, compiled just as they are."""

from nx_signed._balance import packing_loop
from nx_signed._blockmodels import loops
from nx_signed._compiled.jit import jit

sweep, pack = jit(loops.sweep), jit(packing_loop.pack)
