"""Inputs on the web: a file's URL, or a SPARQL endpoint. The server never comes here."""

import http.client
import json
import re
import urllib.error
import urllib.parse
import urllib.request
from typing import Any

from graphsvc.errors import InputError
from graphsvc.progress import Progress
from graphsvc.reading import limits
from graphsvc.reading.source import BLOCK, Source
from graphsvc.version import __version__

TIMEOUT_SECONDS = 120
PAGE = 10_000
_RDF_TYPES = (
    "text/turtle, application/n-triples;q=0.9, application/rdf+xml;q=0.9, "
    "application/ld+json;q=0.8, */*;q=0.1"
)
_ENDPOINT = re.compile(r"(sparql|/query)/?$", re.I)


def is_url(given: object) -> bool:
    return isinstance(given, str) and given.lower().startswith(("http://", "https://"))


def is_endpoint(url: str) -> bool:
    address = urllib.parse.urlsplit(url)
    return bool(_ENDPOINT.search(address.path)) and "query=" not in address.query


def download(url: str) -> Source:
    name = urllib.parse.unquote(urllib.parse.urlsplit(url).path.rstrip("/").rpartition("/")[2])
    return Source.of_bytes(name or url, url, _get(url, url, _RDF_TYPES))


def read_endpoint(url: str, progress: Progress) -> Source:
    """Every statement, as N-Triples. It asks until a page is empty, since servers cap pages."""
    lines: list[str] = []
    previous = None
    size = 0
    while True:
        progress(0, f"fetching {url}: {len(lines):,} statements")
        query = f"SELECT ?s ?p ?o {{ ?s ?p ?o }} ORDER BY ?s ?p ?o LIMIT {PAGE} OFFSET {len(lines)}"
        address = url + ("&" if "?" in url else "?") + urllib.parse.urlencode({"query": query})
        answer = _get(address, url, "application/sparql-results+json")
        try:
            rows = json.loads(answer)["results"]["bindings"]
            page = [" ".join(_term(row[name]) for name in "spo") + " .\n" for row in rows]
        except (ValueError, LookupError, TypeError):
            cause = "the answer is no SPARQL result in JSON. Check the endpoint's address."
            raise InputError(cause, file=url) from None
        if not page:
            return Source.of_bytes(url, url, "".join(lines).encode(errors="replace"))
        if page == previous:
            raise InputError("the endpoint cannot page. Download a dump instead.", file=url)
        size += sum(map(len, page))
        if size > limits.WHOLE_FILE_BYTES:
            raise _too_large(url)
        lines += page
        previous = page


def _term(binding: dict[str, Any]) -> str:
    value = binding["value"]
    if binding["type"] == "uri":
        return "<" + re.sub(r"[<>\\\n\r]", lambda sign: f"%{ord(sign[0]):02X}", value) + ">"
    if binding["type"] == "bnode":
        return "_:b" + value.encode().hex()
    literal = json.dumps(value, ensure_ascii=False)
    if language := binding.get("xml:lang"):
        return f"{literal}@{language}"
    return f"{literal}^^<{binding['datatype']}>" if "datatype" in binding else literal


class _WebOnlyRedirects(urllib.request.HTTPRedirectHandler):
    def redirect_request(self, *arguments: Any) -> urllib.request.Request | None:
        return super().redirect_request(*arguments) if is_url(arguments[-1]) else None


def _get(address: str, shown: str, accept: str) -> bytes:
    headers = {"Accept": accept, "User-Agent": f"graphsvc/{__version__}"}
    content = bytearray()
    try:
        request = urllib.request.Request(
            urllib.parse.quote(address, safe="%/:=&?~#+!$,;'@()*[]"), headers=headers
        )
        opener = urllib.request.build_opener(_WebOnlyRedirects)
        with opener.open(request, timeout=TIMEOUT_SECONDS) as response:
            while block := response.read(BLOCK):
                content += block
                if len(content) > limits.WHOLE_FILE_BYTES:
                    raise _too_large(shown)
            if response.length:
                raise InputError("the download was cut short. Try again.", file=shown)
    except urllib.error.HTTPError as error:
        cause = f"the server answered {error.code} {error.reason}. Check the address."
        raise InputError(cause, file=shown) from None
    except (OSError, ValueError, http.client.HTTPException) as error:
        reason = getattr(error, "reason", error)
        cause = f"cannot be fetched ({reason}). Check the address, or download the file yourself."
        raise InputError(cause, file=shown) from None
    return bytes(content)


def _too_large(url: str) -> InputError:
    return InputError(
        f"it is past the limit of {limits.WHOLE_FILE_BYTES // limits.GIB} GB.", file=url
    )
