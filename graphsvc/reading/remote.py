"""Fetching from the web. The server never comes here."""

import base64
import codecs
import gzip
import html
import http.client
import io
import logging
import re
import time
import urllib.error
import urllib.parse
import urllib.request
import zlib
from collections.abc import Mapping
from email.message import Message
from email.utils import mktime_tz, parsedate_tz
from typing import Any

from graphsvc.errors import InputError
from graphsvc.reading import limits
from graphsvc.reading.addresses import Address
from graphsvc.reading.source import BLOCK, Source
from graphsvc.version import __version__

log = logging.getLogger("graphsvc")

TIMEOUT_SECONDS = 120
ATTEMPTS = 6
LONGEST_WAIT_SECONDS = 300
_BUSY = (429, 502, 503, 504)
_LONGEST_EXPLANATION = 400
#: What Virtuoso appends when a query fails after the answer has begun, with status 200.
_LATE_ERROR = re.compile(rb"(Virtuoso \w{5} Error [^\n]*)\n\nSPARQL query:\n")
_RDF_TYPES = (
    "text/turtle, application/n-triples;q=0.9, application/rdf+xml;q=0.9, "
    "application/ld+json;q=0.8, */*;q=0.1"
)
_LOG_IN = "If it needs a login, write the address as https://USER:PASSWORD@host/…"
_MAY_BE_CUT = (
    "Virtuoso ends the answer to a CONSTRUCT query at its limit, mostly 10,000 rows, without "
    "saying so. To be sure of everything, give the endpoint's address without the query."
)
_ADVICE = {401: _LOG_IN, 403: _LOG_IN} | dict.fromkeys(_BUSY, "Try again later.")


class Refused(InputError):
    """The server answered with an error."""

    def __init__(self, cause: str, file: str, status: int) -> None:
        super().__init__(cause, file=file)
        self.status = status


class Incomplete(InputError):
    """The server said that its answer is only a part."""


def is_url(given: object) -> bool:
    return isinstance(given, str) and given.lower().startswith(("http://", "https://"))


def shown(url: str) -> str:
    """The URL without its login and keys, for messages."""
    return Address(url).shown


def download(url: str) -> Source:
    return get(url, accept=_RDF_TYPES)


def get(
    url: str,
    parameters: Mapping[str, str] | None = None,
    accept: str = "*/*",
    is_paged: bool = False,
) -> Source:
    """The answer to a GET, with `parameters` added to the query. A busy server is asked again.

    With `is_paged`, the caller asks on until it has everything, so a cap on rows is no fault.
    """
    address = Address(url)
    target = urllib.parse.quote(address.url, safe="%/:=&?~#+!$,;'@()*[]")
    if parameters:
        target += ("&" if "?" in target else "?") + urllib.parse.urlencode(parameters)
    try:
        with _patiently_opened(target, accept, address) as response:
            _refuse_a_part(response, address, is_paged)
            content = _body(response, address)
            if response.length:
                raise http.client.IncompleteRead(content)
            if _is_virtuosos_answer(response) and (late := _LATE_ERROR.search(content)):
                raise _late_refusal(late[1], address)
    except (http.client.IncompleteRead, EOFError):
        raise InputError("the download was cut short. Try again.", file=address.shown) from None
    except (OSError, ValueError, zlib.error, http.client.HTTPException) as error:
        reason = address.without_secrets(str(getattr(error, "reason", error)))
        cause = f"cannot be fetched ({reason}). Check the address, or download the file yourself."
        raise InputError(cause, file=address.shown) from None
    name = urllib.parse.unquote(urllib.parse.urlsplit(target).path.rstrip("/").rpartition("/")[2])
    return Source.of_bytes(
        name or address.shown,
        address.origin,
        content,
        address=Address(response.url).base,
        charset=_charset(response.headers),
        warnings=(_MAY_BE_CUT,) if _is_virtuosos_answer(response) else (),
    )


def too_large(url: str) -> InputError:
    cause = f"it is past the limit of {limits.WHOLE_FILE_BYTES // limits.GIB} GB."
    return InputError(cause, file=shown(url))


def _patiently_opened(target: str, accept: str, address: Address) -> Any:
    headers = {"Accept": accept, "Accept-Encoding": "gzip", "User-Agent": f"graphsvc/{__version__}"}
    attempt = 0
    while True:
        attempt += 1
        handlers = [_Login(address)] if address.login else []
        opener = urllib.request.build_opener(_WebOnlyRedirects, *handlers)
        try:
            return opener.open(urllib.request.Request(target, None, headers), None, TIMEOUT_SECONDS)
        except urllib.error.HTTPError as error:
            seconds = _seconds_to_wait(error.headers, attempt)
            if error.code not in _BUSY or attempt == ATTEMPTS or seconds > LONGEST_WAIT_SECONDS:
                raise _refusal(error, address) from None
            error.close()
        log.warning("%s is busy. Asking again in %.0f s.", address.shown, seconds)
        time.sleep(seconds)


def _seconds_to_wait(headers: Message, attempt: int) -> float:
    asked = headers.get("Retry-After", "").strip()
    if asked.isdecimal():
        return int(asked)
    if date := parsedate_tz(asked):
        return max(mktime_tz(date) - time.time(), 0)
    return 2 ** (attempt - 1)


def _refusal(error: urllib.error.HTTPError, address: Address) -> Refused:
    """With the server's own explanation, which is often the only one."""
    try:
        said = _body(error, address).decode(_charset(error.headers) or "utf-8", "replace")
    except (OSError, ValueError, EOFError, zlib.error, http.client.HTTPException, InputError):
        said = ""
    if error.headers.get_content_type() == "text/html":  # mostly the site's menu
        title = re.search(r"<title>([^<]*)", said, re.I)
        said = html.unescape(title[1]) if title and str(error.code) not in title[1] else ""
    said = _explanation(said, address)
    answer = address.without_secrets(f"{error.code} {error.reason}") + (said and f' ("{said}")')
    if wait := error.headers.get("Retry-After"):
        answer += f", with Retry-After: {wait}"
    advice = _ADVICE.get(error.code, "Check the address.")
    if advice == _LOG_IN and address.login:
        advice = "Check the name and the password."
    return Refused(f"the server answered {answer}. {advice}", address.shown, error.code)


def _late_refusal(said: bytes, address: Address) -> Refused:
    cause = f'the server broke off its answer ("{_explanation(said.decode("latin-1"), address)}").'
    return Refused(f"{cause} Nothing was loaded.", address.shown, 500)


def _explanation(said: str, address: Address) -> str:
    said = address.without_secrets(said.strip().partition("\n\n")[0])
    return "".join(filter(str.isprintable, " ".join(said.split())))[:_LONGEST_EXPLANATION]


def _refuse_a_part(response: Any, address: Address, is_paged: bool) -> None:
    """Virtuoso answers 200 with what it has found when its time or its rows run out."""
    headers = response.headers
    is_capped = "X-SPARQL-MaxRows" in headers
    if "X-SQL-State" in headers:
        reason = headers.get("X-SQL-Message") or f"X-SQL-State {headers['X-SQL-State']}"
    elif is_capped and not is_paged:
        reason = f"it stops at {headers['X-SPARQL-MaxRows']} rows"
    elif response.status == http.HTTPStatus.PARTIAL_CONTENT and not is_capped:
        reason = "status 206"
    else:
        return
    raise Incomplete(
        f"the server sent only part of its answer ({address.without_secrets(reason).strip()}). "
        "Nothing was loaded. Try again later, or download a dump instead.",
        file=address.shown,
    )


def _is_virtuosos_answer(response: Any) -> bool:
    asked = urllib.parse.parse_qs(urllib.parse.urlsplit(response.url).query)
    return "query" in asked and response.headers.get("Server", "").startswith("Virtuoso")


def _body(response: Any, address: Address) -> bytes:
    content = _read_up_to(response, limits.WHOLE_FILE_BYTES, address)
    allowed = max(limits.RATIO_FREE_BYTES, len(content) * limits.COMPRESSION_RATIO)
    codings = re.findall(r"[\w-]+", ",".join(response.headers.get_all("Content-Encoding", ())))
    for coding in reversed(codings):
        content = _decoded(content, coding.lower(), min(allowed, limits.WHOLE_FILE_BYTES), address)
    return content


def _decoded(content: bytes, coding: str, allowed: int, address: Address) -> bytes:
    if coding in ("gzip", "x-gzip") and content.startswith(b"\x1f\x8b"):
        return _read_up_to(gzip.open(io.BytesIO(content)), allowed, address)
    if coding == "deflate":  # with zlib's header, as the standard says, or without
        has_header = int.from_bytes(content[:2]) % 31 == 0 and content[:1] == b"x"
        inflater = zlib.decompressobj(zlib.MAX_WBITS if has_header else -zlib.MAX_WBITS)
        content = inflater.decompress(content, allowed + 1)
        if len(content) <= allowed and not inflater.eof:
            raise EOFError
        return _read_up_to(io.BytesIO(content), allowed, address)
    if coding in ("br", "zstd", "compress"):
        raise ValueError(f"the server packed it as '{coding}', which was not asked for")
    return content  # "identity", or a mistake such as "UTF-8"


def _read_up_to(stream: io.BufferedIOBase, allowed: int, address: Address) -> bytes:
    content = bytearray()
    while block := stream.read(BLOCK):
        content += block
        if len(content) > allowed:
            raise InputError(f"it is past the limit of {allowed >> 20:,} MB.", file=address.shown)
    return bytes(content)


def _charset(headers: Message) -> str | None:
    try:
        "a".encode(name := headers.get_content_charset() or "")
    except (LookupError, ValueError):
        return None
    return codecs.lookup(name).name


class _WebOnlyRedirects(urllib.request.HTTPRedirectHandler):
    def redirect_request(self, *arguments: Any) -> urllib.request.Request | None:
        *others, target = arguments
        if not is_url(target):
            return None
        others.append(Address(target).url)
        return super().redirect_request(*others)


class _Login(urllib.request.HTTPDigestAuthHandler):
    """Basic, or Digest if the server asks for it, and never for a server that it redirects to."""

    def __init__(self, address: Address) -> None:
        super().__init__(self)  # type: ignore[arg-type]
        self._login = address.login or ("", "")
        self._home = urllib.parse.urlsplit(address.url.lower())
        self._offers_basic = True

    add_password = None  # type: ignore[assignment]

    def find_user_password(self, _realm: str, url: str) -> tuple[str | None, str | None]:
        there = urllib.parse.urlsplit(url.lower())
        is_home = there.netloc == self._home.netloc and there.scheme in (self._home.scheme, "https")
        return self._login if is_home else (None, None)

    def http_request(self, request: urllib.request.Request) -> urllib.request.Request:
        is_home = self.find_user_password("", request.full_url) == self._login
        if is_home and self._offers_basic and not request.has_header("Authorization"):
            token = base64.b64encode(":".join(self._login).encode()).decode()
            request.add_unredirected_header("Authorization", f"Basic {token}")
        return request

    https_request = http_request

    def http_error_401(self, request: Any, body: Any, code: int, reason: str, headers: Any) -> Any:
        """Once only: urllib would repeat a wrong password until the account is locked."""
        if self._offers_basic and "WWW-Authenticate" not in headers:
            self._offers_basic = False  # Virtuoso asks for Digest only those who offer nothing
            request.remove_header("Authorization")
            return self.parent.open(request, timeout=request.timeout)
        is_asked = headers.get("WWW-Authenticate", "").lower().startswith("digest")
        if not is_asked or request.get_header("Authorization", "").startswith("Digest"):
            return None
        return super().http_error_401(request, body, code, reason, headers)
