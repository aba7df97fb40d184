"""Which encoding a text file is in."""

import codecs
import re
from collections import Counter
from pathlib import Path

from lgd_xl.files import FileRefusedError

_BLOCK = 1 << 22
_BOMS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_HUNGARIAN = "áéíóöőúüű"
_WESTERN = ["äöüßé", "àâçéèêëîïôùûüœ", "áéíñóúü", "àèéìòù", "áâãàçéêíóôõú", "åäöæøé", "áðéíóúýþæö"]
_CENTRAL = ["áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "ąćęłńóśźż", "čćđšž", "ăâîşţ"]
# A code page fits if its letters are those of one language. The earlier wins a tie.
_CODE_PAGES = [
    ("cp1250", [_HUNGARIAN]),
    ("cp1252", _WESTERN),
    ("cp1250", _CENTRAL),
    ("iso8859-2", _CENTRAL),
    ("cp1254", ["çğıöşüİâ"]),
    ("cp852", [_HUNGARIAN, *_CENTRAL]),
    ("cp850", _WESTERN),
    ("mac-roman", _WESTERN),
    ("mac-latin2", [_HUNGARIAN, *_CENTRAL]),
]
# Code pages of other alphabets, each with the commonest letters of its languages.
_OTHER_ALPHABETS = {
    "cp1251": "оеаинтсрвлкія",
    "koi8-r": "оеаинтсрвлкія",
    "cp866": "оеаинтсрвлкія",
    "cp1253": "αοιετνηρσςκάή",
    "cp1255": "יוהלארתבמנשע",
    "cp1256": "اليمونرتبةعد",
}
_SIGNS = "\u00a0€£§°²–—…„“”‘’«»×·©"


def encoding_of(path: Path, stated: str | None) -> str:
    """A byte-order mark decides, then `stated`, then the bytes of the whole file."""
    with path.open("rb") as file:
        start = file.read(4096)
    for mark, name in _BOMS.items():
        if start.startswith(mark):
            return name
    if start.count(0) > len(start) / 8 and stated in (None, "utf-16"):
        even, odd = start[::2].count(0), start[1::2].count(0)
        if min(even, odd) <= max(even, odd) / 10:
            return "utf-16-be" if even > odd else "utf-16-le"
    if stated:
        return stated
    if start.rstrip(b"\0").count(0) > max(2, len(start) / 200) or _is_binary(start):
        raise FileRefusedError(
            f"{path} is not a CSV, TSV, xlsx, xls, ods or Parquet file; save it as one, or give "
            "--encoding if it is text."
        )
    return "utf-8" if _is_utf8(path) else _code_page(path)


def undecodable(path: Path, encoding: str) -> FileRefusedError:
    return FileRefusedError(
        f"{path} is not all in the encoding {encoding}; give the right one with --encoding, "
        "for example cp1250, or save the file as UTF-8."
    )


def _is_binary(start: bytes) -> bool:
    return len(re.findall(rb"[\x01-\x08\x0e-\x19]", start)) > max(2, len(start) / 50)


def _is_utf8(path: Path) -> bool:
    decoder = codecs.getincrementaldecoder("utf-8")()
    with path.open("rb") as file:
        try:
            while block := file.read(_BLOCK):
                decoder.decode(block)
            decoder.decode(b"", final=True)
        except UnicodeDecodeError:
            return False
    return True


def _code_page(path: Path) -> str:
    sample = b""
    with path.open("rb") as file:
        while len(sample) < 100_000 and (block := file.read(100_000) + file.readline(100_000)):
            sample += b"".join(line for line in block.splitlines(True) if not line.isascii())
    sample = sample[:200_000]
    high = bytes(byte for byte in sample if byte > 127)
    as_utf8 = sample.decode("utf-8", "replace")
    if len(re.findall("[\u00c0-\u017f]", as_utf8)) > max(2, as_utf8.count("\ufffd") / 4):
        raise FileRefusedError(
            f"{path} mixes UTF-8 with another encoding, as files joined together do; save it "
            "again in one, or give --encoding."
        )
    if sum(map(len, re.findall(rb"[\x80-\xff]{4,}", sample))) > len(high) / 2:
        return _other_script(path, sample)
    counts = Counter(high)

    def fit(candidate: tuple[str, list[str]]) -> int:
        name, alphabets = candidate
        letters = [(bytes([byte]).decode(name, "replace"), n) for byte, n in counts.items()]
        if any(letter == "\ufffd" for letter, _ in letters):
            return -1
        known = [alphabet + alphabet.upper() + _SIGNS for alphabet in alphabets]
        return max(sum(n for letter, n in letters if letter in each) for each in known)

    if b"\xf5es" in sample and re.search(rb"[\xe3\xe7]", sample):  # Portuguese õ, not Hungarian ő.
        return "cp1252"
    return max(_CODE_PAGES, key=fit)[0]


def _other_script(path: Path, sample: bytes) -> str:
    from charset_normalizer import from_bytes

    runs = re.findall(rb"[\x80-\xff]+", sample)

    def likeness(name: str) -> float:
        """The share of common letters, counted in the runs that are written as words are."""
        words = [word.strip(_SIGNS) for run in runs for word in run.decode(name, "replace").split()]
        formed = [w for w in words if w.isalpha() and w in (w.lower(), w.upper(), w.capitalize())]
        common = sum(letter in _OTHER_ALPHABETS[name] for word in formed for letter in word.lower())
        return common / max(sum(map(len, words)), 1)

    # The library takes a few Cyrillic labels among figures for Korean.
    if likeness(likeliest := max(_OTHER_ALPHABETS, key=likeness)) > 0.55:
        return likeliest
    best = from_bytes(sample).best()
    if best is None:
        raise undecodable(path, "UTF-8")
    return best.encoding
