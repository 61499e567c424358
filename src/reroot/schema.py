"""Load a YAML or JSON file into a strict model, with errors that name the file and the key."""

import json
from collections.abc import Iterator, Mapping
from datetime import date
from numbers import Real
from pathlib import Path
from typing import Annotated, Any, TypeVar

import yaml
from pydantic import BaseModel, BeforeValidator, ConfigDict, ValidationError, model_validator

from reroot.errors import RerootError, suggestion


class Strict(BaseModel):
    """An immutable model that refuses unknown keys."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:
        for key in given if isinstance(given, Mapping) else ():
            if key not in cls.model_fields:
                raise ValueError(f"unknown key '{key}'. {suggestion(key, cls.model_fields)}")
        return given


# YAML reads a name such as 2026 or 2026-01-31 as a number or a date.
Name = Annotated[str, BeforeValidator(lambda v: str(v) if isinstance(v, Real | date) else v)]
Model = TypeVar("Model", bound=BaseModel)


def listed(value: Any) -> list[Any]:
    """Let one value stand for a list of one."""
    return list(value) if isinstance(value, list | tuple) else [value]


def load(path: Path, model: type[Model]) -> Model:
    """Read `path` as `model`. A model's default `format` is the newest that it can read."""
    content = _parse(path)
    if not isinstance(content, dict):
        raise RerootError(f"{path}: expected keys and values. Write each setting as 'key: value'.")
    if (field := model.model_fields.get("format")) is not None:
        stored = content.get("format")
        if isinstance(stored, int) and stored > field.default:
            raise RerootError(
                f"{path} has format {stored}, and this reroot reads up to {field.default}. "
                "Upgrade reroot."
            )
    return validate(content, model, str(path))


def validate(content: Mapping[str, Any], model: type[Model], origin: str) -> Model:
    try:
        return model.model_validate(content)
    except ValidationError as error:
        raise RerootError(f"{origin}: " + "\n  ".join(_problems(error))) from None


class _UniqueKeyLoader(yaml.SafeLoader):
    """Plain YAML lets the later of two equal keys win without a word."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict:
        seen = set()
        for key, _ in node.value:
            if isinstance(key, yaml.ScalarNode):
                if key.value in seen:
                    problem = f"the key '{key.value}' is given twice"
                    raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
                seen.add(key.value)
        return super().construct_mapping(node, deep)


def _parse(path: Path) -> Any:
    try:
        content = path.read_bytes()
        if path.suffix == ".json":
            return json.loads(content)
        parsed = yaml.load(content, _UniqueKeyLoader)
        return {} if parsed is None else parsed
    except OSError as error:
        raise RerootError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise RerootError(
            f"{path}{line}: {error.problem}. Indent with spaces, and put quotes around text "
            "that holds punctuation."
        ) from None
    except yaml.YAMLError:
        raise RerootError(f"{path} is not UTF-8 text. Save it as UTF-8.") from None
    except ValueError as error:
        raise RerootError(f"{path} cannot be read: {error}. Correct or restore it.") from None


def _problems(error: ValidationError) -> Iterator[str]:
    for problem in error.errors():
        place = ".".join(str(part) for part in problem["loc"])
        message = problem["msg"].removeprefix("Value error, ")
        if problem["type"] not in ("value_error", "missing"):
            message += f", not {problem['input']!r}"
        yield f"{place}: {message}" if place else message
