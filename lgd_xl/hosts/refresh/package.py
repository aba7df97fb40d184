"""The zip file around a workbook: checked before it is read, and copied with few parts changed."""

import codecs
import copy
import io
import os
import posixpath
import re
import stat
import zipfile
import zlib
from pathlib import Path
from typing import NamedTuple, NoReturn
from urllib.parse import unquote
from xml.parsers import expat

from lgd_xl.files import FileRefusedError, replacing
from lgd_xl.hosts.refresh.markup import attributes_of_each

MAX_FILE_BYTES = 200_000_000
MAX_UNZIPPED_BYTES = 500_000_000
MAX_MEMBERS = 20_000

# What Python raises for a zip or XML that is not what it claims to be.
DAMAGE = (zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, ValueError, LookupError)

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_DECLARED_ENCODING = re.compile(rb"""<\?xml[^>]*encoding\s*=\s*["']([\w-]+)""")
_CHUNK = 1 << 20


class Relationship(NamedTuple):
    kind: str
    target: str


def check_writable(target: Path) -> None:
    """Refuse to write over a file that is read-only or that someone has open."""
    final = target.resolve()
    if not final.is_file():
        return
    for lock in (f"~${final.name}", f".~lock.{final.name}#"):
        if os.path.lexists(final.with_name(lock)):
            raise FileRefusedError(
                f"{target} is open in Excel or LibreOffice; close it (or delete {lock} if "
                "nobody has it open), or write a copy with -o."
            )
    if not os.access(final, os.W_OK) or not final.stat().st_mode & stat.S_IWUSR:
        raise FileRefusedError(f"{target} is read-only; make it writable or write a copy with -o.")


class Package:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._bytes = self._read_file()
        self._encodings: dict[str, str] = {}
        if self._bytes.count(b"PK\x01\x02") > MAX_MEMBERS:
            self.refuse_size(f"more than {MAX_MEMBERS:,} parts")
        if self._bytes.startswith(_COMPOUND_FILE):
            if "EncryptedPackage".encode("utf-16-le") in self._bytes:
                self.refuse("is encrypted; save a copy without the password and refresh that")
            self.refuse("is an old .xls workbook or is encrypted; save it as a plain .xlsx first")
        if not self._bytes.startswith(b"PK"):
            self.refuse("is not an .xlsx or .xlsm workbook; save it as one first")
        self._zip = zipfile.ZipFile(io.BytesIO(self._bytes))
        members = self._zip.infolist()
        self._members = {m.filename.replace("\\", "/").lower(): m for m in members}
        if len(self._members) < len(members):
            raise ValueError("two parts have the same name")
        self._check_members()

    def refuse(self, predicate: str) -> NoReturn:
        raise FileRefusedError(f"{self.path} {predicate}.")

    def refuse_size(self, excess: str) -> NoReturn:
        self.refuse(f"is too large to refresh ({excess}); split it into smaller workbooks")

    def _read_file(self) -> bytes:
        try:
            if not self.path.exists():
                self.refuse("does not exist; check the name")
            if not self.path.is_file():
                self.refuse("is not a file; give the name of a workbook")
            if self.path.stat().st_size > MAX_FILE_BYTES:
                self.refuse_size(f"over {MAX_FILE_BYTES // 10**6} MB")
            return self.path.read_bytes()
        except OSError as error:
            self.refuse(f"could not be read ({error.strerror}); close it in other programs")

    def _check_members(self) -> None:
        members = self._members.values()
        if sum(member.file_size for member in members) > MAX_UNZIPPED_BYTES:
            self.refuse_size(f"over {MAX_UNZIPPED_BYTES // 10**6} MB unzipped")
        for member in members:
            if member.flag_bits & 1:
                self.refuse("is encrypted; save a copy without the password and refresh that")
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ValueError("a part is compressed in a way that Excel does not read")
            with self._zip.open(member) as stream:  # Reading to the end verifies the checksum.
                while stream.read(_CHUNK):
                    pass

    def __contains__(self, part: str) -> bool:
        return part.lower() in self._members

    def parts(self) -> list[str]:
        return list(self._members)

    def count(self, part: str, pattern: re.Pattern[bytes]) -> int:
        """Roughly how often a pattern occurs in a part, without holding the part in memory."""
        with self._zip.open(self._member(part)) as stream:
            chunks = iter(lambda: stream.read(_CHUNK), b"")
            return sum(len(pattern.findall(chunk)) for chunk in chunks)

    def _member(self, part: str) -> zipfile.ZipInfo:
        if part not in self:
            raise ValueError(f"{part} is missing")
        return self._members[part.lower()]

    def text(self, part: str) -> str:
        """An XML part, known to be well formed and to declare no entities."""
        member = self._member(part)
        with self._zip.open(member) as stream:
            data = stream.read(member.file_size)
        parser = expat.ParserCreate()
        parser.StartDoctypeDeclHandler = lambda *_: self.refuse(
            f"has an XML document type declaration in {part}, which no spreadsheet program "
            "writes; save it again from Excel"
        )
        try:
            parser.Parse(data, True)
        except expat.ExpatError as error:
            raise ValueError(f"{part} is not well-formed XML") from error
        if data.startswith((codecs.BOM_UTF16_LE, b"<\0")):
            encoding = "utf-16-le"
        elif data.startswith((codecs.BOM_UTF16_BE, b"\0<")):
            encoding = "utf-16-be"
        else:
            declared = _DECLARED_ENCODING.match(data)
            encoding = declared[1].decode() if declared else "utf-8"
        self._encodings[part.lower()] = encoding
        return data.decode(encoding)

    def relationships(self, part: str) -> dict[str, Relationship]:
        """What a part points to, by id: other parts by their full name, links as written."""
        listing = relationships_part(part)
        if listing not in self:
            return {}
        found = {}
        for entry in attributes_of_each("Relationship", self.text(listing)):
            target = entry["Target"]
            if entry.get("TargetMode") != "External":
                joined = posixpath.join("/", posixpath.dirname(part), target.replace("\\", "/"))
                target = posixpath.normpath(joined).lstrip("/")
            kind = entry["Type"].rpartition("/")[2]
            found[entry["Id"]] = Relationship(kind, target if target in self else unquote(target))
        return found

    def write(self, target: Path, changed: dict[str, str | None]) -> None:
        """Write the package with some parts replaced, or left out where the text is None."""
        texts = {self._member(part).filename: (part, text) for part, text in changed.items()}
        with replacing(target) as draft:
            if not texts:
                draft.write_bytes(self._bytes)
                return
            with zipfile.ZipFile(draft, "w") as output:
                output.comment = self._zip.comment
                for member in self._zip.infolist():
                    part, text = texts.get(member.filename, ("", None))
                    if not part:
                        with self._zip.open(member) as stream:
                            output.writestr(copy.copy(member), stream.read(member.file_size))
                    elif text is not None:
                        data = text.encode(self._encodings[part.lower()], "xmlcharrefreplace")
                        output.writestr(copy.copy(member), data, compresslevel=3)


def relationships_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")
