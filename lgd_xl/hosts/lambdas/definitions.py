"""Each LAMBDA's parameters, help and stored text, from its entry in the catalogue."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

from lgd_xl.functions import CATALOGUE
from lgd_xl.functions.declaration import Argument, Function
from lgd_xl.hosts.lambdas import collateral, house_prices
from lgd_xl.hosts.lambdas.notation import stored
from lgd_xl.hosts.lambdas.reading import parameter

_COMMENT_LIMIT = 255
# Each body, and the last argument that it reads: later ones belong to the add-in alone.
BODIES: dict[str, tuple[Callable[[Function], str], str]] = {
    "EXPECTED_LGD": (collateral.expected_lgd, "tl"),
    "REGION_PARAMS": (collateral.region_parameters, "tl"),
    "REGION_LGD": (collateral.region_lgd, "shock"),
    "LGD_RISK_INDEX": (collateral.risk_index, "tl"),
    "OU_FIT": (house_prices.ou_fit, "field"),
}


@dataclass(frozen=True)
class NamedLambda:
    """`formula` is as a file stores it, and uses no cell and no other name."""

    name: str
    arguments: tuple[Argument, ...]
    signature: str
    comment: str
    formula: str


@cache
def named_lambdas() -> dict[str, NamedLambda]:
    return {name: _define(CATALOGUE[name], *body) for name, body in BODIES.items()}


def _define(function: Function, body: Callable[[Function], str], last: str) -> NamedLambda:
    arguments = function.arguments[: [a.name for a in function.arguments].index(last) + 1]
    declared = [parameter(a) if a.required else f"[{parameter(a)}]" for a in arguments]
    defaults = [f"{parameter(a)} {a.default:g}" for a in arguments if isinstance(a.default, float)]
    comment = function.summary + (f" Defaults: {', '.join(defaults)}." if defaults else "")
    return NamedLambda(
        function.name,
        arguments,
        f"{function.name}({', '.join(declared)})",
        comment[:_COMMENT_LIMIT],
        stored(f"LAMBDA({','.join(declared)},{body(function)})"),
    )
