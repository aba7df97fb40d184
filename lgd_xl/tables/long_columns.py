"""Arrow's kernels for the ordinary cells of a long column. `parsing` reads the others."""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from lgd_xl.tables.text_bytes import empty_cells, ending_with, may_hold, short_text_codes

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from lgd_xl.models.arrays import Floats
    from lgd_xl.tables.numbers import DecimalMark

_TRIAL = 200  # A cast that fails is slow, so it is tried on this many cells first.
_SPACES = " \u00a0\u202f"


def is_text(kind: Any) -> bool:
    return bool(pa.types.is_string(kind) or pa.types.is_large_string(kind))


def as_text(column: pd.Series[Any]) -> Any:
    """The column as an Arrow array of text with "" for a blank; None if it holds anything else."""
    if isinstance(column.dtype, pd.ArrowDtype):
        kind = column.dtype.pyarrow_dtype
        if not (is_text(kind) or pa.types.is_decimal(kind)):
            return None
    elif pd.api.types.infer_dtype(column) != "string":
        return None
    text = pa.array(column, from_pandas=True)
    text = text if is_text(text.type) else text.cast(pa.string())
    return text.fill_null("") if text.null_count else text


def plain_numbers(text: Any, mark: DecimalMark | None) -> tuple[Floats, NDArray[np.bool_]]:
    """The well-formed numbers under `mark` (NaN for the rest), and which cells are empty."""
    empty = empty_cells(text)
    nothing = pa.scalar(None, text.type)
    filled = pc.if_else(empty, nothing, text) if empty.any() else text
    if mark != ",":
        numbers = _cast(filled, pa.float64())
    elif not may_hold(text, ["."]):
        numbers = _cast(pc.replace_substring(filled, ",", "."), pa.float64())
    else:
        numbers = None
    if numbers is None:
        numbers = _formatted_numbers(pc.utf8_trim_whitespace(text), mark)
    values = np.require(np.asarray(numbers), np.float64, "W")
    # Arrow also reads "inf" and "5.", which is an ordinal in much of Europe.
    values[np.isinf(values) | ending_with(text, mark or ".")] = np.nan
    return values, empty


def _formatted_numbers(text: Any, mark: DecimalMark | None) -> Any:
    group = {".": ",", ",": ".", None: ""}[mark]
    grouped = "|".join(rf"[1-9]\d{{0,2}}(?:[{g}]\d{{3}})+" for g in (_SPACES, group) if g)
    fits = pc.match_substring_regex(text, rf"^-?(?:\d+|{grouped})(?:[{mark or '.'}]\d+)?(?: ?%)?$")
    text = pc.if_else(fits, text, pa.scalar(None, text.type))
    for old, new in [*((sign, "") for sign in _SPACES + group), (",", "."), ("%", "e-2")]:
        text = pc.replace_substring(text, old, new)
    return text.cast(pa.float64())


def has_percent_sign(column: pd.Series[Any]) -> NDArray[np.bool_]:
    if column.dtype.kind in "fiu":
        return np.zeros(len(column), dtype=bool)
    if (text := as_text(column)) is not None:
        return np.asarray(pc.match_substring(text, "%"), dtype=bool)
    return np.array([isinstance(cell, str) and "%" in cell for cell in column], dtype=bool)


def plain_dates(column: pd.Series[Any]) -> NDArray[np.datetime64] | None:
    """Days, if the column holds Arrow dates or nothing but ISO dates."""
    if isinstance(column.dtype, pd.ArrowDtype) and column.dtype.kind == "M":
        moments = pa.array(column)
        if getattr(moments.type, "tz", None):
            moments = pc.local_timestamp(moments)
    elif (text := as_text(column)) is None:
        return None
    elif (days := _cast(text, pa.date32())) is not None:
        return np.asarray(days.cast(pa.int32())).astype("datetime64[D]")
    elif (moments := _cast(text, pa.timestamp("us"))) is None:
        return None
    return np.asarray(moments).astype("datetime64[D]")


def text_codes(text: Any) -> tuple[NDArray[np.intp], NDArray[np.object_]]:
    """Each cell's code, and the distinct trimmed texts in order of first appearance."""
    codes, distinct = short_text_codes(text) or _encoded(text)
    trimmed = pc.utf8_trim_whitespace(distinct)
    if not trimmed.equals(distinct):
        merged, trimmed = _encoded(trimmed)
        codes = merged[codes]
    return codes, trimmed.to_numpy(zero_copy_only=False)


def _encoded(text: Any) -> tuple[NDArray[np.intp], Any]:
    coded = text.dictionary_encode()
    if isinstance(coded, pa.ChunkedArray):
        coded = coded.combine_chunks()
    return np.asarray(coded.indices, dtype=np.intp), coded.dictionary


def _cast(text: Any, kind: Any) -> Any:
    with suppress(pa.ArrowInvalid):
        text[:_TRIAL].cast(kind)
        return text.cast(kind)
    return None
