"""No door drops one of two values."""

import io

import click
import pytest
from click.testing import CliRunner

from graphsvc.cli import cli
from graphsvc.server.app import create_app
from graphsvc.server.settings import Settings

CONTEXT = click.Context(cli)
SINGLE_FLAGS = [
    (name, param.opts)
    for name in cli.list_commands(CONTEXT)
    for param in cli.get_command(CONTEXT, name).params
    if isinstance(param, click.Option) and not param.multiple and not param.is_flag
]


def test_every_flag_of_one_value_refuses_two():
    assert {("load", "--language"), ("serve", "--token")} <= {(n, f[-1]) for n, f in SINGLE_FLAGS}
    for name, flags in SINGLE_FLAGS:
        done = CliRunner().invoke(cli, [name, flags[0], "111", f"{flags[-1]}=222"])
        assert done.exit_code == 2 and f"{flags[-1]} takes one value" in done.output, (name, flags)
        assert "111" not in done.output


def test_the_same_value_twice_is_one(example_files):
    arguments = ["check", str(example_files[0]), "--fail-on", "never", "--fail-on=never"]
    assert CliRunner().invoke(cli, arguments).exit_code == 0


def test_a_parameter_given_twice(tmp_path):
    arguments = ["analyze", "-o", str(tmp_path), "--set", "ic.set=a", "--set", "ic.set=b"]
    done = CliRunner().invoke(cli, arguments)
    assert done.exit_code == 2 and "'ic.set' is given twice, as 'a' and 'b'" in done.output


@pytest.mark.parametrize(
    ("path", "form", "field"),
    [
        ("projects", {"name": ["a", "b"]}, "name"),
        ("projects", {"name": "a", "language": ["en", "", "de"]}, "language"),
        ("projects", {"name": "a", "match": ["true", "false"]}, "match"),
        ("projects/a/export.json?format=cx2&format=cyjs", None, "format"),
        ("projects/a/views/map.svg?labels=1&labels=2", None, "labels"),
    ],
)
def test_a_field_given_twice(tmp_path, path, form, field):
    client = create_app(Settings(tmp_path)).test_client()
    if form:
        answer = client.post(f"/api/v1/{path}", data=form | {"corpus": (io.BytesIO(b"x"), "x.csv")})
    else:
        answer = client.get(f"/api/v1/{path}")
    assert answer.status_code == 422
    assert answer.json["detail"].startswith(f"'{field}' takes one value, and was given 2")
