"""The loops of simulated annealing and of packing cycles, compiled just as they are."""

from nx_signed._core.jit import jit
from nx_signed.balance import _packing_loop as packing_loop
from nx_signed.community._search import annealing_loop as loops

sweep, pack = jit(loops.sweep), jit(packing_loop.pack)
