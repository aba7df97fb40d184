"""The module that xlwings imports (UDF Modules = lgd_xl.udfs): the whole catalogue."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from lgd_xl.functions import CATALOGUE
from lgd_xl.hosts.excel.udf import make_udf

__all__ = list(CATALOGUE)

globals().update({name: make_udf(function, __name__) for name, function in CATALOGUE.items()})

if TYPE_CHECKING:

    def __getattr__(name: str) -> Callable[..., Any]: ...
