"""A URL apart from its secrets, which are sent to its server and go nowhere else."""

import hashlib
import re
from urllib.parse import unquote, unquote_plus

from graphsvc.errors import InputError

# A typed password may hold "/", "?" or "#", which shows in what follows the colon being no port.
_LOGIN = re.compile(r"(?<=://)([^/?#]*|[^/?#:@\[]+:(?!\d*(?:[/?#]|$))[^@]*(?:@[^/?#@]*)*)@")
#: A key can have any name, so only the values of these parameters are shown.
_HARMLESS = re.compile(
    r"(default-|named-)?graph(-uri)?|format|output|lang(uage)?|uri|verb|set|metadataPrefix|from"
    r"|until|page|version|download|raw",
    re.I,
)
_SURELY_SECRET = re.compile(r"pass|pwd|token|secret|sig|auth|credential|.key", re.I)
_HIDDEN = "***"
_SHORTEST_SECRET = 4  # to blot out "1" or "en" would garble a message


class Address:
    def __init__(self, url: str) -> None:
        login = _LOGIN.match(url, url.find("://") + 3)
        if login and "@" in url[login.end() :]:  # the rest of a password would pass for the host
            raise InputError(
                "It is not clear where the password in the address ends. Write every @ as %40, "
                "except the one before the server's name."
            )
        user, _, password = login[1].partition(":") if login else ("", "", "")
        self.login = (unquote(user), unquote(password)) if login else None
        #: What is requested.
        self.url = (url.replace(login[0], "", 1) if login else url).partition("#")[0]
        self._path, _, query = self.url.partition("?")
        parts = [part.partition("=") for part in query.split("&") if part]
        self._open = ["".join(part) for part in parts if _HARMLESS.fullmatch(part[0])]
        self._hidden = [
            (name, value) if sign else ("", name)
            for name, sign, value in parts
            if not _HARMLESS.fullmatch(name)
        ]
        self._secrets = [password or user, *(value for _, value in self._hidden)]

    @property
    def shown(self) -> str:
        return self._with([f"{name}={_HIDDEN}".lstrip("=") for name, _ in self._hidden])

    @property
    def base(self) -> str:
        """What relative references resolve against."""
        return self._with([])

    @property
    def origin(self) -> str:
        """Tells two files apart whose addresses differ only in a hidden value, such as an id."""
        telling = [part for part in self._hidden if not _SURELY_SECRET.search(part[0])]
        digest = hashlib.sha256(repr(telling).encode()).hexdigest()[:8]
        return f"{self.shown}#{digest}" if telling else self.shown

    def without_secrets(self, message: str) -> str:
        """Servers and libraries quote the address in their errors."""
        forms = {form(each) for each in self._secrets for form in (str, unquote, unquote_plus)}
        for secret in sorted(forms, key=len, reverse=True):
            if len(secret) >= _SHORTEST_SECRET:
                message = message.replace(secret, _HIDDEN)
        return message

    def _with(self, more: list[str]) -> str:
        return "?".join(filter(None, [self._path, "&".join(self._open + more)]))
