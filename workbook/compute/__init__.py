"""From a Model to numbers.

A model is compiled into steps, and `engine.py` carries out each in the fastest form that suits it: cell by cell, on
whole columns, in a compiled loop, or a row of many replications at a time. All give the same bits.
"""

from workbook.compute.batch import Batch, chunk_size, simulate
from workbook.compute.runs import Run, run, run_variant
from workbook.compute.variant import Variant

__all__ = ["Batch", "Run", "Variant", "chunk_size", "run", "run_variant", "simulate"]
