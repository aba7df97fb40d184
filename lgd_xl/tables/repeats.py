"""Loan ids that occur more than once, found without keeping a long tape's ids."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from lgd_xl.tables.files.header import is_one_of
from lgd_xl.tables.parsing import parse_codes
from lgd_xl.tables.table import Table
from lgd_xl.tables.vocabulary import LOAN_ID

_LISTED = 3
_MIXER = np.uint64(0x9E3779B97F4A7C15)


class RepeatedIds:
    """Where a tape has several id columns, a row is a repeat only if all of them repeat."""

    def __init__(self) -> None:
        self._hashes: list[NDArray[np.uint64]] = []
        self._rows: list[NDArray[np.int64]] = []

    def add(self, table: Table) -> None:
        hashes, named = np.zeros(len(table), np.uint64), np.zeros(len(table), bool)
        for position, header in enumerate(table.headers):
            if is_one_of(header, [LOAN_ID]):
                parsed, labels = parse_codes(table.frame.iloc[:, position])
                hashes *= _MIXER
                hashes += pd.util.hash_array(labels, categorize=False)[parsed.values]
                named |= (labels != "")[parsed.values]
        self._hashes.append(hashes[named])
        self._rows.append(table.rows[named])

    def note(self) -> str:
        """Where the repeats are, if anywhere. Call it once, after the last chunk."""
        hashes, rows = np.concatenate(self._hashes), self._rows
        self._hashes, self._rows = [], []
        ordered = np.sort(hashes)
        count = int(np.count_nonzero(ordered[1:] == ordered[:-1]))
        if not count:
            return ""
        numbers = np.concatenate(rows)
        places = [
            f"row {numbers[index]} repeats row {numbers[(hashes == hashes[index]).argmax()]}"
            for index in np.flatnonzero(pd.Index(hashes).duplicated())[:_LISTED]
        ]
        more = f", and {count - _LISTED:,} more" * (count > _LISTED)
        return (
            f"Loan ids repeat: {', '.join(places)}{more}. Every row counts as a loan; remove any "
            "that are copies."
        )
