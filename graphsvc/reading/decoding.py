"""The one place where bytes become text."""

import codecs
import io
import re
from collections.abc import Iterator
from functools import cached_property

from graphsvc.errors import InputError
from graphsvc.reading import limits
from graphsvc.reading.source import BLOCK, Source
from graphsvc.reading.wording import quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"\s*<\?xml[^>]*?encoding\s*=\s*[\"']([\w.-]+)")
_UTF8_LETTER = re.compile(rb"[\xc2-\xc5\xd0\xd1][\x80-\xbf]|[\xe2-\xe9][\x80-\xbf]{2}")
_HTML = re.compile(
    r"\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)*<(!doctype\s+html|html|head|body)\b", re.I
)
_PADDING = "\ufeff\x1a\x00"  # marks of joined files, and the end of a DOS file


class Text:
    """A source as text, with every line ending in a line feed."""

    def __init__(self, source: Source, encoding: str | None = None) -> None:
        self.source = source
        self.warnings: list[str] = []
        self.encoding = self._choose_encoding(encoding)

    @cached_property
    def head(self) -> str:
        start = self.source.head.decode(self.encoding, "ignore").lstrip(_PADDING)
        return re.sub(r"\r+\n?", "\n", start)

    def refuse_web_page(self) -> None:
        if _HTML.match(self.head[:4000]):
            title = re.search(r"<title[^>]*>\s*(.*?)\s*</title", self.head, re.I | re.S)
            named = f" titled {quoted(title[1])}" if title else ""
            raise self.source.error(
                f"this is an HTML web page{named}, not data: the download probably failed or "
                "saved the page around the file. Download the file itself.",
                1,
            )

    def lines(self) -> Iterator[str]:
        stream = io.TextIOWrapper(self.source.open(), self.encoding)
        number = 0
        try:
            while line := stream.readline(limits.LINE_CHARACTERS):
                number += 1
                if len(line) == limits.LINE_CHARACTERS:
                    limit = f"{limits.LINE_CHARACTERS:,} characters"
                    raise self.source.error(f"the line is past the limit of {limit}.", number)
                yield line.strip(_PADDING)
        except UnicodeError:
            raise self._undecodable() from None
        finally:
            stream.close()

    def blocks(self) -> Iterator[str]:
        """For formats in which a line may be the whole file."""
        with io.TextIOWrapper(self.source.open(), self.encoding) as stream:
            try:
                block = stream.read(BLOCK).lstrip(_PADDING)
                while following := stream.read(BLOCK):
                    yield block
                    block = following
            except UnicodeError:
                raise self._undecodable() from None
            yield block.rstrip(_PADDING)

    def read(self) -> str:
        try:
            text = self.source.read().decode(self.encoding).strip(_PADDING)
        except UnicodeError:
            raise self._undecodable() from None
        return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text

    def utf8(self) -> bytes:
        content = self.source.read()
        is_plain = self.encoding == "utf-8" and self.source.scan.first_non_utf8 is None
        if is_plain and b"\r" not in content and not content.endswith((b"\x1a", b"\x00")):
            return content.removeprefix(codecs.BOM_UTF8)
        return self.read().encode()

    def _choose_encoding(self, asked: str | None) -> str:
        head = self.source.head
        for mark, encoding in _MARKS:
            if head.startswith(mark):
                return encoding
        if asked and (named := self._known(asked)):
            # The flag covers all files of a command, and some of them may be UTF-8.
            is_utf8 = self.source.scan.first_non_utf8 is None and b"\0" not in head
            return "utf-8" if is_utf8 and not named.startswith("iso2022") else named
        if head.startswith((b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"PK\x03\x04", b"\xd0\xcf\x11")):
            raise self._not_text()
        if (self.source.charset or "").endswith(("-le", "-be")):
            return self.source.charset or ""
        start = head[:2000].rstrip(b"\0")
        even, odd = start[0::2].count(0), start[1::2].count(0)
        if max(even, odd) > len(start) / 8 and min(even, odd) < max(even, odd) / 4:
            return "utf-16-be" if even > odd else "utf-16-le"
        if even + odd > max(len(start) / 500, 1):
            raise self._not_text()
        declaration = _DECLARED.match(head)
        declared = self._known(declaration[1].decode()) if declaration else "utf-8"
        if (served := self.source.charset) and not served.startswith(("utf", "ascii")):
            declared = served
        first_bad = self.source.scan.first_non_utf8
        if first_bad is None:  # editors leave an old declaration, and servers name their default
            return declared if declared.startswith("iso2022") and b"\x1b" in head else "utf-8"
        if not declared.startswith(("utf", "ascii")):
            return "cp1252" if declared == "iso8859-1" and self._fits("cp1252") else declared
        return self._guess_code_page(first_bad)

    def _guess_code_page(self, first_bad: int) -> str:
        with self.source.open() as stream:
            stream.seek(max(first_bad - BLOCK, 0))
            before = stream.read(min(first_bad, BLOCK))
            after = stream.read(BLOCK)
        sample = before + after
        strays = sample.decode("utf-8", "replace").count("\ufffd")
        if len(_UTF8_LETTER.findall(sample)) >= strays or (
            len(after) < 4 <= len(before) and not (after.endswith((b"\n", b"\r")))
        ):
            self.encoding = "utf-8"
            raise self._undecodable()
        encoding = _likeliest_code_page(sample)
        example = before[-30:].split(b"\n")[-1] + after[:30].splitlines()[0]
        self.warnings.append(
            f"it is not UTF-8, so it was read as {encoding}, which gives "
            f"{quoted(example.decode(encoding, 'ignore').strip())} in line "
            f"{self._line_at(first_bad)}. If letters are wrong, name the right one with --encoding."
        )
        return encoding

    def _fits(self, encoding: str) -> bool:
        return self._first_fault(encoding) is None

    def _first_fault(self, encoding: str) -> int | None:
        """The line of the first bytes that are no text in this encoding."""
        decoder, line = codecs.getincrementaldecoder(encoding)(), 1
        with self.source.open() as stream:
            try:
                while piece := stream.readline(BLOCK):
                    line += decoder.decode(piece).count("\n")
                decoder.decode(b"", True)
            except UnicodeError:
                return line
        return None

    def _line_at(self, offset: int) -> int:
        with self.source.open() as stream:
            sizes = (min(BLOCK, offset - start) for start in range(0, offset, BLOCK))
            return 1 + sum(stream.read(size).count(b"\n") for size in sizes)

    def _known(self, name: str) -> str:
        try:
            "a".encode(name)
        except (LookupError, ValueError):
            cause = f"{quoted(name)} is not a known encoding. Try utf-8, cp1252 or utf-16."
            raise self.source.error(cause) from None
        return codecs.lookup(name).name

    def _undecodable(self) -> InputError:
        return self.source.error(
            f"these bytes are not {self.encoding} text: the file is cut short or mixes encodings. "
            "Save it again as UTF-8, or name its encoding with --encoding.",
            self._first_fault(self.encoding),
        )

    def _not_text(self) -> InputError:
        return self.source.error("this is not a text file. Export the data as CSV, RDF or text.")


def _likeliest_code_page(sample: bytes) -> str:
    """Western text has its accented letters singly; statistics tell the other scripts apart."""
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if sum(len(run) for run in runs if len(run) > 2) < sum(map(len, runs)) / 3:
        within_words = b"".join(re.findall(rb"(?<=[a-z])[\x80-\xff](?=[a-z])", sample))
        fitting = [name for name in ("cp1252", "mac_roman", "cp850") if _decodes(sample, name)]
        return max(fitting, key=lambda name: _plausibility(within_words.decode(name)))
    from charset_normalizer import from_bytes

    lines = b"\n".join(line for line in sample.splitlines()[:-1] or [sample] if not line.isascii())
    usual = ["cp1251", "cp932", "gb18030", "cp949", "big5", "cp1253", "cp1255", "cp1256", "cp1252"]
    best = from_bytes(lines or sample, cp_isolation=[*usual, "euc_jp", "koi8_r", "cp874"]).best()
    return best.encoding if best else "latin-1"


def _decodes(sample: bytes, encoding: str) -> bool:
    return "\ufffd" not in sample.decode(encoding, "replace")


def _plausibility(letters: str) -> int:
    return sum(letter in "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ’–" for letter in letters)
