"""Plain arithmetic on single cells, such as `B2/C2`, worked out for a whole column at once."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from lgd_xl.hosts.refresh.references import Reference
from lgd_xl.hosts.refresh.scope import Scope
from lgd_xl.hosts.refresh.syntax import Node
from lgd_xl.tables.cells import Cell

_OPERATORS: dict[str, np.ufunc] = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide}

_Operand: TypeAlias = "Arithmetic | Reference | float"


@dataclass(frozen=True, slots=True)
class Arithmetic:
    operator: str
    left: _Operand
    right: _Operand

    def numbers(self, read: Callable[[Reference | float], list[Cell]]) -> NDArray[np.float64]:
        """The result in each row; NaN where a cell is no number or a step has no finite result."""
        left, right = (
            operand.numbers(read)
            if isinstance(operand, Arithmetic)
            else np.array([cell if type(cell) is float else np.nan for cell in read(operand)])
            for operand in (self.left, self.right)
        )
        with np.errstate(all="ignore"):
            result = _OPERATORS[self.operator](left, right)
        return np.where(np.isfinite(result), result, np.nan)


def arithmetic(node: Node, scope: Scope) -> Arithmetic | None:
    if node.kind != "infix" or node.text not in _OPERATORS:
        return None
    left, right = (_operand(*scope.expanded(child)) for child in node.children)
    return None if left is None or right is None else Arithmetic(node.text, left, right)


def _operand(node: Node, scope: Scope) -> "_Operand | None":
    if node.kind == "number":
        return float(node.text)
    if reference := scope.reference(node):
        return reference if reference.is_cell else None
    return arithmetic(node, scope)
