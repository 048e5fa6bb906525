"""Refusing a flag that takes one value and is given several. click would keep only the last."""

from collections.abc import Sequence
from copy import copy

import click


def refuse_repeated_flags(command: click.Command, arguments: Sequence[str]) -> None:
    params = [copy(param) for param in command.params]
    single = [
        param
        for param in params
        if isinstance(param, click.Option) and not (param.multiple or param.is_flag or param.count)
    ]
    for option in single:
        option.multiple = True
    # Whatever else is wrong with the arguments, the command itself says next.
    context = click.Context(click.Command(command.name, params=params), resilient_parsing=True)
    given, _, _ = context.command.make_parser(context).parse_args(list(arguments))
    for option in single:
        values = given.get(option.name or "")
        if isinstance(values, list) and len(set(values)) > 1:  # not shown: one may be a token
            raise click.UsageError(
                f"{' or '.join(option.opts)} takes one value, and was given "
                f"{len(set(values))} different ones. Give it once."
            )
