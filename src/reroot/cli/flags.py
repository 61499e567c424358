"""Make a command's flags from options that are declared elsewhere."""

from collections.abc import Callable, Collection
from dataclasses import dataclass
from functools import wraps
from inspect import Parameter, signature
from itertools import zip_longest
from types import NoneType
from typing import Annotated, Any, get_origin

from typer import Option
from typer.core import TyperCommand

from reroot import schema
from reroot.methods.arguments.declarations import Declared, declared, options_of
from reroot.methods.arguments.exclusion import window_of

Command = Callable[..., Any]
_METAVARS = {int: "N", float: "NUMBER", str: "TEXT"}


@dataclass(frozen=True)
class Group:
    """Flags that reach a command as one argument, which `gather` makes of their values."""

    flags: list[Parameter]
    gather: Callable[..., Any]


class WithSwitches(TyperCommand):
    """A command with a switch that may also take a word, as in --seasonal and --seasonal auto."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        for flag in self.params:
            if flag.metavar and flag.metavar.startswith("["):
                words = flag.metavar.strip("[]").split("|")
                args = [
                    f"{word}=true" if word in flag.opts and after not in words else word
                    for word, after in zip_longest(args, args[1:])
                ]
        return super().parse_args(ctx, args)


def grouped(**groups: Group) -> Callable[[Command], Command]:
    """Put each group's flags in the place of the command's argument of that name."""

    def decorate(command: Command) -> Command:
        @wraps(command)
        def with_flags(**values: Any) -> Any:
            gathered = {
                name: group.gather(**{flag.name: values.pop(flag.name) for flag in group.flags})
                for name, group in groups.items()
            }
            return command(**values, **gathered)

        flags = [
            flag.replace(kind=Parameter.KEYWORD_ONLY)
            for name, own in signature(command).parameters.items()
            for flag in (groups[name].flags if name in groups else [own])
        ]
        vars(with_flags)["__signature__"] = signature(command).replace(parameters=flags)
        with_flags.__annotations__ = {flag.name: flag.annotation for flag in flags}
        return with_flags

    return decorate


def of_fields(record: type) -> Group:
    """Take the flags of a dataclass whose fields are annotated for Typer."""
    return Group(list(signature(record).parameters.values()), record)


def of_methods(*methods: Command) -> Group:
    """Gather the options that were given, as text: the method that is chosen gives their types."""
    by_name: dict[str, dict[str, Declared]] = {}
    for method in methods:
        for name, each in options_of(method).items():
            by_name.setdefault(name, {})[method.__name__] = each
    flags = [
        _flag(list(uses.values()), f" [{', '.join(uses)}]" if len(uses) < len(methods) else "")
        for uses in by_name.values()
    ]
    return Group(flags, _given)


def typed(method: Command, given: dict[str, Any]) -> dict[str, Any]:
    """Read the flags' text as the values that the method takes."""
    options = options_of(method)
    if "exclude" in given:  # each flag is a whole window, so two dates in two flags are no pair
        given = given | {"exclude": [window_of(text) for text in given["exclude"]]}
    return {
        name: options[name].from_text(value) if name in options and type(value) is str else value
        for name, value in given.items()
    }


def of_model(model: type[schema.Strict], without: Collection[str] = ()) -> Group:
    """Make a flag of each field that has a description, and gather them in the model."""
    flags = [
        _flag([declared(name, field.annotation, field.description)])
        for name, field in model.model_fields.items()
        if field.description and name not in without
    ]
    return Group(
        flags, lambda **values: schema.validate(_given(**values), model, "the command line")
    )


def _given(**values: Any) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}


def _flag(uses: list[Declared], scope: str = "") -> Parameter:
    """One flag serves all declarations of a name."""
    kinds = {kind for use in uses for kind in use.kinds} - {NoneType}
    choices = [_METAVARS[kind] for kind in _METAVARS if kind in kinds]
    choices += dict.fromkeys(str(word) for use in uses for word in use.words)
    if uses[0].name == "exclude":
        choices = ["FIRST..LAST"]
    repeats = any(get_origin(kind) in (list, tuple) for kind in kinds)
    description = next((use.description for use in uses if use.description), "")
    is_switch = kinds == {bool} and not choices
    metavar = f"[{'|'.join(choices)}]" if kinds == {bool} else "|".join(choices) or "TEXT"
    option = Option(
        metavar=None if is_switch else metavar,
        help=(description.replace("`", "") + scope).strip(),
        show_default=False,
    )
    kind: Any = bool if is_switch else list[str] if repeats else str
    return Parameter(
        uses[0].name,
        Parameter.KEYWORD_ONLY,
        default=None,
        annotation=Annotated[kind | None, option],
    )
