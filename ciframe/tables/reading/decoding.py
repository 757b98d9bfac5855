"""From the bytes of a text file to its text."""

import codecs
import re
import warnings

from ciframe.model import CiframeWarning, InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Western text has single accented letters. Runs of high bytes mean another script, and a
# UTF-8 sequence among them means that two encodings are mixed.
_NOT_WESTERN = re.compile(rb"[\x81-\xff]{4}|[\xc2\xc3][\x80-\xbf]|[\x81\x8d\x8f\x90\x9d]")
_BINARY = re.compile(r"[\x00-\x08]")


def decode(data: bytes, source: str, encoding: str | None) -> str:
    """Decode by the option, a byte-order mark, or as the first of UTF-16, UTF-8, Windows-1252."""
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    stated = encoding or marked or _unmarked_utf16(data)
    try:
        text = data.decode(stated or "utf-8")
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}") from None
    except UnicodeError as error:
        if stated:
            raise InputError(
                f"{source} is not valid {stated} ({error}); if it has another encoding, "
                "give it with --encoding"
            ) from None
        text = _as_western(data, source)
    if found := _BINARY.search(text):
        line = len(text[: found.end()].encode(errors="replace").splitlines())
        raise InputError(f"{source}, line {line}: {found[0]!r} is not text; is this CSV or xlsx?")
    return text.lstrip("\ufeff").removesuffix("\x1a")


def _unmarked_utf16(data: bytes) -> str | None:
    start = data[:400]
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(high_bytes) / 3:
            return name
    return None


def _as_western(data: bytes, source: str) -> str:
    if _BINARY.search(data[:4096].decode("latin-1")):
        return data.decode("latin-1")
    if found := _NOT_WESTERN.search(data):
        line = len(data[: found.end()].splitlines())
        raise InputError(
            f"{source}, line {line}: the text is neither UTF-8 nor Windows-1252; give its "
            f"encoding, as in --encoding {_guess(data)}"
        )
    message = f"{source} is not UTF-8 and was read as Windows-1252; --encoding sets another"
    warnings.warn(message, CiframeWarning, stacklevel=2)
    return data.decode("cp1252")


def _guess(data: bytes) -> str:
    """A likely encoding. Detection is too unsure on short files to act on unasked."""
    try:
        from charset_normalizer import from_bytes
    except ImportError:
        return "cp1251"
    best = from_bytes(data[:100_000]).best()
    return best.encoding if best else "cp1251"
