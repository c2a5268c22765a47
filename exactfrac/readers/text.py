"""From a file to text, however it was saved. Every reader starts here."""

import codecs
import os
import re
import sys
import warnings
from typing import TypeAlias

from exactfrac.errors import InputError, InputWarning, quoted
from exactfrac.limits import MAX_FILE_BYTES

Source: TypeAlias = str | os.PathLike[str]

_MARKS = (  # UTF-32 comes first, as one of its marks starts like one of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def label(source: Source) -> str:
    """How messages name a file."""
    return "standard input" if source == "-" else os.fspath(source)


def read_bytes(source: Source) -> bytes:
    """The content of a file, or of standard input for "-"."""
    too_large = InputError(f"the file is larger than the limit of {MAX_FILE_BYTES >> 20} MiB")
    try:
        if source == "-":
            data = sys.stdin.buffer.read(MAX_FILE_BYTES + 1) if sys.stdin else b""
        elif os.path.getsize(source) > MAX_FILE_BYTES:
            raise too_large
        else:
            with open(source, "rb") as file:
                data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read the file: {error.strerror}") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("that is not the name of a file") from None
    if len(data) > MAX_FILE_BYTES:
        raise too_large
    return data


def decode(data: bytes, encoding: str | None = None) -> str:
    """Text with plain line ends.

    A byte-order mark decides. Without one it is `encoding` if given, and else UTF-16 if every
    other byte is 0, UTF-8 if it is valid as such, and last Windows-1252.
    """
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    if encoding is None and (head := data[:400]).count(0) > len(head) // 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeError:
        if encoding is not None:
            raise InputError(f"the file is not valid {encoding} text; save it as UTF-8") from None
        text = _from_code_page(data)
    except (LookupError, ValueError):
        raise InputError(f"{quoted(str(encoding))} is not a known text encoding") from None
    if "\0" in text:
        raise InputError("the file is not text")
    return re.sub(r"\r\r?\n|\r", "\n", text.lstrip("\ufeff").removesuffix("\x1a"))


def _from_code_page(data: bytes) -> str:
    """Windows-1252; but in a file that is mostly UTF-8, only for the bytes that are not."""
    mixed = data.decode("utf-8", errors="surrogateescape")
    strays = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
    stray_count = sum(mixed.count(chr(code)) for code in strays)
    if len(data) - len(mixed) >= stray_count:
        return mixed.translate(strays)
    return data.decode("cp1252", errors="replace")


def warn_of_code_page(data: bytes, encoding: str | None, names: list[str]) -> None:
    """Nothing in a file tells one code page from another, so say so where a name rests on it."""
    if encoding or b"\0" in data[:400] or all(name.isascii() for name in names):
        return
    try:
        data.decode("utf-8")
    except UnicodeError:
        warnings.warn(
            "the file is not UTF-8, so it was read as Windows-1252; if a name looks wrong, "
            "give its code page, like --encoding cp1250",
            InputWarning,
            stacklevel=3,
        )
