"""Refusing a field that takes one value and is given several. Flask would keep only the first."""

from typing import Any

from flask import Request
from werkzeug.datastructures import ImmutableMultiDict
from werkzeug.utils import cached_property

from graphsvc.server.problems import Problem


class _Fields(ImmutableMultiDict[str, str]):
    """A route that takes several values asks with `getlist`. An empty value is none."""

    def __getitem__(self, key: str) -> str:
        values = set(self.getlist(key)) - {""}
        if len(values) > 1:
            cause = f"{key!r} takes one value, and was given {len(values)} different ones."
            raise Problem(422, f"{cause} Send it once.")
        return values.pop() if values else super().__getitem__(key)

    def items(self, multi: bool = False) -> Any:
        return super().items(multi) if multi else ((key, self[key]) for key in self)


class UnambiguousRequest(Request):
    @cached_property
    def args(self) -> _Fields:  # type: ignore[override]
        return _Fields(super().args)

    def _load_form_data(self) -> None:
        super()._load_form_data()
        vars(self)["form"] = _Fields(vars(self)["form"])
