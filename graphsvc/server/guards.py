"""Who may ask, and what a browser may do with the answer."""

import hmac
import ipaddress
import re

from flask import Response, request

from graphsvc.server.problems import Problem
from graphsvc.server.settings import Settings

OPEN_ENDPOINTS = ("api.health", "page", "page_asset")
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "connect-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host.strip("[]")).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def check_request(settings: Settings) -> None:
    authority = request.headers.get("Host", "").lower()
    host = re.sub(r":\d*$", "", authority)
    # A page that points its own name at this machine has no token, so a token makes any name safe.
    is_any_name_safe = settings.token and not settings.allowed_hosts
    if not (is_loopback(host) or host in settings.allowed_hosts or is_any_name_safe):
        raise Problem(
            403, "The Host header names another server. Use localhost, or start with --allow-host."
        )
    if request.method not in ("GET", "HEAD", "OPTIONS"):
        origin = request.headers.get("Origin")
        is_foreign = origin is not None and origin.lower().partition("://")[2] != authority
        if is_foreign or request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site"):
            raise Problem(403, "Pages of other origins may not change anything here.")
    if settings.token and request.endpoint not in OPEN_ENDPOINTS:
        scheme, _, given = request.headers.get("Authorization", "").partition(" ")
        is_right = hmac.compare_digest(given.encode(errors="replace"), settings.token.encode())
        if not is_right or scheme.lower() != "bearer":
            raise Problem(401, "Send the server's token as 'Authorization: Bearer TOKEN'.")


def with_safe_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    if response.status_code == 401:
        response.headers["WWW-Authenticate"] = "Bearer"
    return response
