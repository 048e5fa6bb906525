"""Harvesting a repository over OAI-PMH. Its pages go to a file, which is then read like any."""

import re
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import IO
from urllib.parse import unquote_plus
from xml.etree.ElementTree import Element, tostring

from graphsvc.errors import InputError
from graphsvc.progress import Progress
from graphsvc.reading import remote
from graphsvc.reading.addresses import Address
from graphsvc.reading.decoding import Text
from graphsvc.reading.source import Source
from graphsvc.reading.wording import counted, quoted
from graphsvc.reading.xml_text import root_name, xml_records

_ARGUMENTS = ("verb", "metadataPrefix", "set", "from", "until", "resumptionToken")
_REPOSITORY = re.compile(
    r"[?&]verb=(?:List|Identify)|/oai(?:2d?|-?pmh|\.p(?:hp|l)|/request)?/?(?:\?|$)", re.I
)
#: XML forbids these, and many repositories send them in abstracts.
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_ADVICE = {
    "cannotDisseminateFormat": "Try metadataPrefix=oai_dc; ?verb=ListMetadataFormats lists others.",
    "noRecordsMatch": "Check set, from and until in the address.",
    "badResumptionToken": "The harvest may have taken too long: narrow it with set, from or until.",
}
#: Filters can leave a page empty, but so many in a row mean a list without an end.
MOST_EMPTY_PAGES = 1000


def fetched(url: str, format: str | None, progress: Progress) -> list[Source]:
    """The files at an address, or all the records of the repository there."""
    if "verb=GetRecord" in url or not (format == "oai" or _REPOSITORY.search(url)):
        source = remote.download(url)
        is_base = re.search(rb"(?s)<OAI-PMH.*code=.badVerb", source.head[:5000])
        if not is_base:
            return source.members()
    return [_Harvest(url).whole(progress)]


class _Harvest:
    def __init__(self, url: str) -> None:
        self._address = Address(url)
        self._base, _, query = url.rpartition("?") if "?" in self._address.url else (url, "", "")
        self._arguments, others = {"metadataPrefix": "oai_dc"}, []
        for part in filter(None, query.partition("#")[0].split("&")):
            name, _, value = part.partition("=")
            if name not in _ARGUMENTS:
                others.append(part)  # such as a key, which every request needs
            elif name not in ("verb", "resumptionToken"):
                self._arguments[name] = unquote_plus(value)
        self._base += "?" + "&".join(others) if others else ""
        self._pages = self._records = self._announced = 0

    def whole(self, progress: Progress) -> Source:
        spool = tempfile.NamedTemporaryFile(suffix=".xml")  # noqa: SIM115  # goes with the source
        spool.write(b"<OAI-PMH>\n")
        arguments, tokens, last_filled = self._arguments, set(), 0
        while True:
            before = self._records
            token = self._page(arguments, spool)
            last_filled = self._pages if self._records > before else last_filled
            progress(
                min(self._records / self._announced, 1) if self._announced else 0,
                f"harvesting {self._address.shown}: {self._records:,} records",
            )
            if not token:
                break
            if token in tokens or self._pages - last_filled > MOST_EMPTY_PAGES:
                raise self._error("the repository sends the same token, or empty pages, on and on.")
            tokens.add(token)
            arguments = {"resumptionToken": token}
        spool.write(b"</OAI-PMH>\n")
        spool.flush()
        short = (
            f"the repository announced {counted(self._announced, 'record')} and sent "
            f"{self._records:,}. Harvest it again later, and compare."
        )
        return Source(
            self._address.shown,
            self._address.origin,
            lambda: Path(spool.name).open("rb"),
            spool.tell(),
            warnings=(short,) if self._records < self._announced else (),
        )

    def _page(self, arguments: dict[str, str], spool: IO[bytes]) -> str:
        """Adds the page's records, and gives the token of the next."""
        self._pages += 1
        answer = remote.get(self._base, {"verb": "ListRecords", **arguments}, "text/xml, */*;q=0.1")
        name = f"{self._address.shown}, page {self._pages}"
        text = Text(replace(answer, name=name))
        text.refuse_web_page()
        if root_name(text) != "oai-pmh":
            raise self._error("its answer is not OAI-PMH. Check the repository's base address.")
        cleaned = Source.of_bytes(name, "", _CONTROL.sub(" ", text.read()).encode())
        token = ""
        for _, element in xml_records(Text(cleaned), {"record", "resumptionToken", "error"}):
            if element.tag == "record":
                spool.write(tostring(element, "unicode").encode() + b"\n")
                self._records += 1
            elif element.tag == "error":
                self._refuse(element)
            else:
                token, size = (element.text or "").strip(), element.get("completeListSize", "")
                self._announced = int(size) if size.isdecimal() else self._announced
        return token

    def _refuse(self, error: Element) -> None:
        code = error.get("code", "")
        if code == "noRecordsMatch" and self._records:  # how some end a list
            return
        said = " ".join("".join(filter(str.isprintable, f"{code} {error.text or ''}")).split())
        said = quoted(self._address.without_secrets(said))
        raise self._error(f"the repository answered {said}. {_ADVICE.get(code, '')}".strip())

    def _error(self, cause: str) -> InputError:
        place = f"after {counted(self._records, 'record')}, " if self._records else ""
        return InputError(f"{place}{cause} Nothing was loaded.", file=self._address.shown)
