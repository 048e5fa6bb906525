"""Errors as RFC 9457 problem documents."""

import errno
import json
import logging
from http import HTTPStatus

from graphsvc.errors import Conflict, GraphsvcError, InputError, NotApplicable, NotFound, StoreError

log = logging.getLogger("graphsvc")

MEDIA_TYPE = "application/problem+json"
_STATUSES = ((NotFound, 404), (NotApplicable, 409), (Conflict, 409), (InputError, 422))


class Problem(Exception):
    def __init__(self, status: int, detail: str) -> None:
        super().__init__(detail)
        self.status, self.detail = status, detail

    @classmethod
    def of(cls, error: BaseException) -> "Problem":
        if isinstance(error, Problem):
            return error
        cause = error.__cause__ if isinstance(error, StoreError) else error
        if isinstance(cause, OSError) and cause.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            return cls(507, "The server's disk is full, and nothing was changed. Free some space.")
        if isinstance(error, GraphsvcError):
            return cls(
                next((code for kind, code in _STATUSES if isinstance(error, kind)), 500), str(error)
            )
        if isinstance(error, MemoryError):
            return cls(507, "This needs more memory than the server allows (--job-memory).")
        log.error("Unexpected fault", exc_info=error)
        return cls(
            500,
            f"{type(error).__name__}: this is a fault of graphsvc. The server's log has the "
            "details.",
        )

    def document(self) -> bytes:
        fields = {
            "type": "about:blank",
            "title": HTTPStatus(self.status).phrase,
            "status": self.status,
        }
        return json.dumps(fields | {"detail": self.detail}).encode()
