"""A user's file as bytes and as text, whatever saved it."""

from __future__ import annotations

import codecs
import os
import re

from sizer.errors import SpecError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = [f"cp{page}" for page in (1252, 1250, 1251, 1253, 1255, 1256, 932, 936, 949, 950)]
_SAVE_AGAIN = "Save it again as UTF-8 text"


def read_bytes(path: str | os.PathLike[str], limit: int) -> bytes:
    """A file's content, or a SpecError that names the file."""
    name = os.fspath(path)
    if os.path.isdir(name):
        raise SpecError.of(name, "is a folder", "Name a file in it")
    try:
        with open(name, "rb") as file:
            # `read` reserves all that it is asked for, so ask for the file's own size first.
            size = os.fstat(file.fileno()).st_size
            data = file.read(size + 1) if size <= limit else b""
            if len(data) > size:  # a pipe, whose size is 0
                data += file.read(limit - size)
    except FileNotFoundError:
        raise SpecError.of(name, "there is no such file", "Check its name and folder") from None
    except (OSError, ValueError) as error:
        reason = f"cannot be read ({getattr(error, 'strerror', None) or error})"
        raise SpecError.of(name[:200], reason, "Check its name and permissions") from None
    check_size(max(size, len(data)), limit, name)
    return data


def check_size(size: int, limit: int, name: str) -> None:
    if size > limit:
        reason = f"larger than the limit of {limit / 1e6:g} MB"
        raise SpecError.of(name, reason, "Check that it is the right file, or split it")


def to_utf8(data: bytes, name: str) -> tuple[bytes, str | None]:
    """The text as UTF-8 without a byte-order mark, and the code page if one had to be guessed.

    Digits and unit letters are the same in every code page, so a guess can only affect labels.
    """
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if encoding is None and data[:200].count(0) > len(data[:200]) / 4:
        encoding = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    guess = None
    if not data.isascii() or encoding:
        try:
            text = data.decode(encoding or "utf-8")
        except UnicodeDecodeError as error:
            if encoding or error.reason == "unexpected end of data" or _mixed(data):
                line = data.count(b"\n", 0, error.start) + 1
                reason = f"line {line} is cut off, or is not {(encoding or 'utf-8').upper()} text"
                raise SpecError.of(name, reason, _SAVE_AGAIN) from None
            text, guess = _guess(data, name)
        data = text.lstrip("\ufeff").encode()
    data = data.removesuffix(b"\x1a")  # the end-of-file mark of DOS programs
    if b"\0" in data or re.search(rb"[\x01-\x08\x0e-\x19]", data[:4096]):
        raise SpecError.of(name, "holds control characters, so it is not a text file", _SAVE_AGAIN)
    return data, guess


def _mixed(data: bytes) -> bool:
    """Whether a file that is not UTF-8 holds UTF-8 signs or accents, which a code page garbles."""
    signs = rb"(?<![\x80-\xff])(?:\xc2[\xa0-\xbf]|\xc3[\x80-\xbf])(?![\x80-\xff])"
    return re.search(signs, data) is not None


def _guess(data: bytes, name: str) -> tuple[str, str]:
    """Western text has its accents one or two at a time; other scripts come in runs."""
    if not re.search(rb"[\x81\x8d\x8f\x90\x9d]|[\x80-\x9f\xa1-\xff]{4}", data):
        return data.decode("cp1252"), "cp1252"
    from charset_normalizer import from_bytes

    lines = re.findall(rb"(?m)^[^\n\x80-\xff]*+[^\n]+", data)
    best = from_bytes(b"\n".join(lines[:500]), cp_isolation=_CODE_PAGES).best()
    try:
        if best:
            return data.decode(best.encoding), best.encoding
    except UnicodeDecodeError:
        pass
    raise SpecError.of(name, "its text encoding cannot be told", _SAVE_AGAIN)
