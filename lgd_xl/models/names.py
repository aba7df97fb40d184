"""Matching names whatever their case, accents, spacing or punctuation."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """`Dél-Alföld`, `del alfold` and `DÉL_ALFÖLD` all give `delalfold`."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", name.casefold()))


@lru_cache(maxsize=1024)
def unknown_name(name: str, valid: tuple[str, ...], synonyms: tuple[str, ...] = ()) -> str:
    """The end of a sentence that refuses `name` and offers the nearest valid names."""
    by_key = {name_key(option): option for option in synonyms + valid}
    near = difflib.get_close_matches(name_key(name), by_key, n=3, cutoff=0.6)
    start = f'is "{name[:60]}", which is not known'
    if near:
        return f"{start}; did you mean {either(by_key[key] for key in near)}?"
    return f"{start}; use {'for example ' * (len(valid) > 15)}{either(valid[:15])}."


def either(options: Iterable[str]) -> str:
    *first, last = options
    return f"{', '.join(first)} or {last}" if first else last
