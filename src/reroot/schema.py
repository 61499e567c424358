"""Load a YAML or JSON file into a strict model, with errors that name the file and the key."""

import json
from collections.abc import Iterator, Mapping
from datetime import date
from numbers import Real
from pathlib import Path
from typing import Annotated, Any, TypeVar, get_args, get_origin

import yaml
from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator

from reroot.errors import RerootError, as_key, joined, suggestion


class Typed(str):
    """Text that YAML would take for a value that is written otherwise: NO, 2026.10 or 1980:1."""

    value: Any


def as_text(given: Any) -> Any:
    """Return a scalar as it was typed: the name NO, or -1.880 with its three digits."""
    if isinstance(given, bool):
        return str(given).lower()
    return str(given) if isinstance(given, str | Real | date) else given


def as_value(given: Any) -> Any:
    """Return what YAML means by a scalar, or by those in a list or a mapping: NO is False."""
    if isinstance(given, list):
        return [as_value(item) for item in given]
    if isinstance(given, dict):
        return {key: as_value(item) for key, item in given.items()}
    return given.value if isinstance(given, Typed) else given


Name = Annotated[str, BeforeValidator(as_text)]
AsTyped = object  # a field of this type is read later, by `as_text` or `as_value`
Values = TypeVar("Values")
Model = TypeVar("Model", bound=BaseModel)


class Strict(BaseModel):
    """An immutable model that refuses unknown keys. A field of text gets the text as typed."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _read_known_keys(cls, given: Any) -> Any:
        if not isinstance(given, Mapping):
            return given
        fields = cls.model_fields
        for key in given:
            if key not in fields:
                raise ValueError(f"unknown key '{key}'. {suggestion(key, fields)}")
        return {
            key: value if _keeps_text(fields[key].annotation) else as_value(value)
            for key, value in given.items()
        }


def _keeps_text(annotation: Any) -> bool:
    if parts := get_args(annotation):
        return any(map(_keeps_text, parts[1:] if get_origin(annotation) is dict else parts))
    is_model = isinstance(annotation, type) and issubclass(annotation, BaseModel)
    return is_model or annotation in (str, AsTyped)


def listed(value: Any) -> list[Any]:
    """Let one value stand for a list of one."""
    return list(value) if isinstance(value, list | tuple) else [value]


Listed = Annotated[Values, BeforeValidator(listed)]  # a list or a tuple, read by that rule


def load(path: Path, model: type[Model]) -> Model:
    """Read `path` as `model`. A model's default `format` is the newest that it can read."""
    content = _parse(path)
    if not isinstance(content, dict):
        raise RerootError(
            f"{path}: expected keys and values.", "Write each setting as 'key: value'."
        )
    if (field := model.model_fields.get("format")) is not None:
        stored = as_value(content.get("format"))
        if isinstance(stored, int) and stored > field.default:
            raise RerootError(
                f"{path} has format {stored}, and this reroot reads up to {field.default}.",
                "Upgrade reroot.",
            )
    try:
        return validate(content, model, str(path))
    except RerootError as error:
        raise error.in_terms_of(as_key) from None


def validate(content: Mapping[str, Any], model: type[Model], origin: str) -> Model:
    try:
        return model.model_validate(content)
    except ValidationError as error:
        raise RerootError(f"{origin}: " + joined(_problems(error), "\n  ")) from None
    except RecursionError:
        raise RerootError(f"{origin}: a value contains itself.", "Remove its alias.") from None


def keys_as_values(path: Path, section: str) -> dict[str, Any]:
    """Return the keys of a section that plain YAML takes for values, as it takes 1.10 for 1.1."""
    root: Any = yaml.compose(path.read_bytes(), _Loader)
    plain = yaml.constructor.SafeConstructor()
    return {
        key.value: plain.construct_object(key)
        for name, mapping in root.value
        if name.value == section
        for key, _ in mapping.value
        if key.tag.endswith((":bool", ":int", ":float"))
    }


class _Loader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """Plain YAML forgets how a scalar was typed, and lets the later of two equal keys win."""

    def construct_object(self, node: yaml.Node, deep: bool = False) -> Any:
        if node.tag.endswith(":timestamp"):
            return node.value
        value = super().construct_object(node, deep)
        if not isinstance(value, Real) or as_text(value) == node.value:
            return value
        typed = Typed(node.value)
        typed.value = value
        return typed

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    problem = f"the key '{key.value}' is given twice"
                    raise yaml.MarkedYAMLError(None, None, problem, key.start_mark, "Remove one.")
                seen.add(key.value)
                if not key.tag.endswith(":merge"):
                    key.tag = yaml.SafeLoader.DEFAULT_SCALAR_TAG  # a key is a name, even 1 or null
        return super().construct_mapping(node, deep)


def _parse(path: Path) -> Any:
    try:
        content = path.read_bytes()
        if path.suffix == ".json":
            return json.loads(content)
        parsed = yaml.load(content, _Loader)
        return {} if parsed is None else parsed
    except OSError as error:
        raise RerootError(f"Cannot read {path}: {error.strerror}.", "Check the path.") from None
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise RerootError(
            f"{path}{line}: {error.problem}.",
            error.note or "Indent with plain spaces, and quote text that holds punctuation.",
        ) from None
    except yaml.YAMLError:
        raise RerootError(f"{path} is not UTF-8 text.", "Save it as UTF-8.") from None
    except ValueError as error:
        raise RerootError(f"{path} cannot be read: {error}.", "Correct or restore it.") from None


def _problems(error: ValidationError) -> Iterator[str]:
    for problem in error.errors():
        place = ".".join(str(part) for part in problem["loc"])
        message = problem["msg"].removeprefix("Value error, ")
        if isinstance(refusal := problem.get("ctx", {}).get("error"), RerootError):
            message = refusal.message
        elif problem["type"] not in ("value_error", "missing"):
            message += f", not {problem['input']!r}"
        yield f"{place}: " + message if place else message
