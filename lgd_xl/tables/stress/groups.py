"""Each row's risk group: the panel's own, that of a stored fit, or that of a new one."""

from typing import NamedTuple

import numpy as np

from lgd_xl.models.errors import FitError
from lgd_xl.models.risk_groups.model import RiskGroups
from lgd_xl.models.runs import Positions
from lgd_xl.tables.default_panel import DefaultPanel, read_groups
from lgd_xl.tables.model_data import listed_names
from lgd_xl.tables.risk_groups import assign_groups, fit_panel, group_names
from lgd_xl.tables.stages.names import GROUP
from lgd_xl.tables.stress.account import Account
from lgd_xl.tables.stress.options import Options


class Grouping(NamedTuple):
    """`member` is in the table's order and indexes `names`. `fit` is one made on this panel."""

    member: Positions
    names: list[str]
    source: str
    fit: RiskGroups | None = None


def find_groups(book: DefaultPanel, options: Options, account: Account) -> Grouping:
    table = book.panel.table
    if options.groups:
        member = assign_groups(options.groups, table)
        return Grouping(member, group_names(options.groups), "assigned by a stored fit")
    if by := options.by or (None if options.predictors else table.find(GROUP)):
        return Grouping(*read_groups(book.panel, by), f"taken from the column {table.header(by)}")
    predictors = listed_names(table, "--predictors", [[options.predictors]])
    try:
        fit, member = fit_panel(book, predictors, options.clustering)
    except FitError as error:
        if predictors:
            raise
        account.warnings.append(
            f"The book is one group, since none could be fitted: {str(error).partition(';')[0]}. "
            "--by or --groups brings your own."
        )
        return Grouping(np.zeros(len(table), dtype=np.int64), ["all"], "the whole book")
    traits = ", ".join(trait.name for trait in fit.traits)
    return Grouping(member, group_names(fit), f"fitted on {traits}", fit)
