import textwrap
from collections.abc import Mapping
from typing import TYPE_CHECKING

import click

from graphsvc.cli.arguments import json_option, plugins_dir_option, plugins_dirs
from graphsvc.cli.terminal import write, write_json
from graphsvc.errors import unknown_name

if TYPE_CHECKING:
    from graphsvc.plugin.contract import Plugin, View


@click.command("plugins")
@click.argument("name", required=False)
@json_option
@plugins_dir_option
def command(name: str | None, as_json: bool) -> None:
    """List the plugins and views, or the parameters of one."""
    from graphsvc.plugin.parameters import declaration
    from graphsvc.plugin.registry import Registry

    registry = Registry(plugins_dirs()).reporting_failures()
    groups: dict[str, Mapping[str, Plugin | View]] = {
        "plugins": registry.plugins,
        "views": registry.views,
    }
    if name is not None:
        known = {known_name for group in groups.values() for known_name in group}
        if name not in known:
            raise unknown_name("plugin or view", name, known)
        groups = {title: {name: group[name]} for title, group in groups.items() if name in group}
    if as_json:
        listing = {title: list(map(declaration, group.values())) for title, group in groups.items()}
        write_json(listing | {"failures": registry.failures})
        return
    for title, group in groups.items():
        write("Plugins, for 'graphsvc run'" if title == "plugins" else "Views, for 'graphsvc draw'")
        for declared in group.values():
            write(f"  {declared.name:16} {declared.summary}")
            if name is not None:
                _write_parameters(declared)
    if name is None:
        write("'graphsvc plugins NAME' lists the parameters of one.")


def _write_parameters(declared: "Plugin | View") -> None:
    from graphsvc.plugin.parameters import describe

    for parameter in describe(declared.params):
        default = parameter.default and f"; default {parameter.default}"
        write(f"    {parameter.name} ({parameter.values}{default})")
        write(textwrap.indent(textwrap.fill(parameter.description, 90), " " * 8))
