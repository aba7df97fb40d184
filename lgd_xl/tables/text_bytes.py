"""Questions about a long Arrow column of text, answered from its bytes and not cell by cell."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

_WORD = 8
_LONGEST_KEY = 3 * _WORD  # Beyond this, Arrow's own hashing is as quick.
_SLICE_ROWS = 1 << 16  # Small enough for the processor's cache.
_SAMPLE_ROWS = 4000
_MASKS = np.array([(1 << 8 * size) - 1 for size in range(_WORD + 1)], dtype=np.uint64)
_SCRAMBLE = np.uint64(0x9E3779B97F4A7C15)  # Odd, so multiplying by it loses nothing.


def _chunks(text: Any) -> list[Any]:
    return list(text.chunks) if isinstance(text, pa.ChunkedArray) else [text]


def _slices(text: Any) -> Iterator[tuple[bytes, NDArray[Any]]]:
    """Runs of cells, each as its bytes and the cells' edges in them. `text` has no nulls."""
    kind = np.int64 if pa.types.is_large_string(text.type) else np.int32
    for chunk in _chunks(text):
        for start in range(0, len(chunk), _SLICE_ROWS):
            _, offsets, content = chunk.buffers()
            edges = np.frombuffer(offsets, kind, chunk.offset + len(chunk) + 1)[chunk.offset :]
            edges = edges[start : start + _SLICE_ROWS + 1]
            yield bytes(memoryview(content or b"")[edges[0] : edges[-1]]), edges - edges[0]


def may_hold(text: Any, words: Iterable[str]) -> bool:
    """False only if no cell contains any of the words, whatever the case of their ASCII letters."""
    wanted = [word.encode().lower() for word in words]
    for content, _ in _slices(text):
        lower = content.lower()
        # Looking for one byte is many times quicker than looking for a word.
        if any(all(byte in lower for byte in word) and word in lower for word in wanted):
            return True
    return False


def empty_cells(text: Any) -> NDArray[np.bool_]:
    parts = [edges[1:] == edges[:-1] for _, edges in _slices(text)]
    return np.concatenate([np.zeros(0, dtype=bool), *parts])


def ending_with(text: Any, character: str) -> NDArray[np.bool_]:
    """The cells that end with an ASCII character."""
    found, start = np.zeros(len(text), dtype=bool), 0
    for content, edges in _slices(text):
        rows = slice(start, start := start + len(edges) - 1)
        if character.encode() in content:
            last = np.frombuffer(content, np.uint8).take(edges[1:] - 1)
            found[rows] = (last == ord(character)) & (edges[1:] > edges[:-1])
    return found


def short_text_codes(text: Any) -> tuple[NDArray[np.intp], Any] | None:
    """Each cell's code and the distinct cells, by hashing numbers; None if that would not pay."""
    if _is_category(text):
        return None
    words = _words(text)
    if not words:
        return None
    keys = words[0] * _SCRAMBLE
    for word in words[1:]:
        keys ^= keys >> np.uint64(29)
        keys += word
        keys *= _SCRAMBLE
    codes = _factorized(keys)
    example = _first_rows(codes)
    # Given the other words, the key fixes the first, so this finds any two texts with one key.
    if not all(np.array_equal(word[example][codes], word) for word in words[1:]):
        return None
    return codes, _taken(text, example)


def _is_category(text: Any) -> bool:
    """A long column of few values, for which Arrow's own table stays in the processor's cache."""
    if len(text) < 16 * _SAMPLE_ROWS:
        return False
    sample = _taken(text, np.arange(0, len(text), len(text) // _SAMPLE_ROWS))
    return len(sample.unique()) < _SAMPLE_ROWS // 10


def _words(text: Any) -> list[NDArray[np.uint64]]:
    """The cells' first eight bytes as numbers, their next eight, and so on, padded with zeros."""
    words: list[NDArray[np.uint64]] = []
    start = 0
    for content, edges in _slices(text):
        sizes = np.diff(edges)
        longest, rows = int(sizes.max()), slice(start, start := start + len(sizes))
        if longest > _LONGEST_KEY or 0 in content:
            return []
        padded, even = content + bytes(_LONGEST_KEY + _WORD), longest * len(sizes) == len(content)
        for number, skipped in enumerate(range(0, longest, _WORD)):
            if number == len(words):
                words.append(np.zeros(len(text), dtype=np.uint64))
            if even:
                found = np.ndarray(len(sizes), "<u8", padded, skipped, (longest,))
                mask = _MASKS[min(longest - skipped, _WORD)]
            else:
                found = np.ndarray(len(content) + 1, "<u8", padded, skipped, (1,))[edges[:-1]]
                mask = _MASKS.take(sizes - skipped, mode="clip")
            np.bitwise_and(found, mask, out=words[number][rows])
    return words


def _factorized(keys: NDArray[np.uint64]) -> NDArray[np.intp]:
    changes = keys[1:] != keys[:-1]
    if np.count_nonzero(changes) > len(keys) // 4:
        return _codes(keys)
    # In a table sorted by id, one row of each run is enough.
    starts = np.concatenate([[0], np.flatnonzero(changes) + 1])
    return np.repeat(_codes(keys[starts]), np.diff(starts, append=len(keys)))


def _codes(keys: NDArray[np.uint64]) -> NDArray[np.intp]:
    return np.asarray(pa.array(keys).dictionary_encode().indices, dtype=np.intp)


def _first_rows(codes: NDArray[np.intp]) -> NDArray[np.intp]:
    """Where each code first appears. Codes count up in that order, so each sets a new record."""
    highest = np.maximum.accumulate(codes)
    return np.concatenate([[0], np.flatnonzero(highest[1:] != highest[:-1]) + 1])


def _taken(text: Any, rows: NDArray[np.intp]) -> Any:
    """The cells in ascending `rows`. Arrow's `take` would first copy all the chunks into one."""
    parts, start = [], 0
    for chunk in _chunks(text):
        low, high = rows.searchsorted([start, start + len(chunk)])
        parts.append(chunk.take(rows[low:high] - start))
        start += len(chunk)
    return pa.concat_arrays(parts)
