"""Formula text to a tree, with Excel's precedence. Every node knows where it was written.

One grammar serves both kinds of formula. They differ in their operands: a model has names and members of families,
and a workbook has addresses, tables and errors.
"""

from workbook.formulas.parser.grammar import MOST_DEPTH, NAME, PRECEDENCE, SPLIT_IT, ParseError
from workbook.formulas.parser.with_addresses import parse_in_cell
from workbook.formulas.parser.with_names import expand, parse

__all__ = ["MOST_DEPTH", "NAME", "PRECEDENCE", "SPLIT_IT", "ParseError", "expand", "parse", "parse_in_cell"]
