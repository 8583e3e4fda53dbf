"""Checks of a heuristic's options. Each returns a plain value, or raises `InputError`."""

from collections.abc import Collection
from numbers import Integral, Real
from typing import Any

from vrpcore.model import InputError


def number(name: str, value: Any, least: float, most: float) -> float:
    _check_range(name, value, least, most, Real, "option-number")
    return float(value)


def whole_number(name: str, value: Any, least: int, most: int) -> int:
    _check_range(name, value, least, most, Integral, "option-whole-number")
    return int(value)


def choice(name: str, value: Any, choices: Collection[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise InputError.of("option-choice", name=name, choices=list(choices), value=value)
    return value


def is_plain(variant: Any) -> bool:
    """Whether a method is to run as its paper has it, without our improvements."""
    return choice("variant", variant, ("improved", "plain")) == "plain"


def _check_range(name: str, value: Any, least: float, most: float, kind: type, code: str) -> None:
    is_number = isinstance(value, kind) and not isinstance(value, bool)
    if not (is_number and least <= value <= most):
        raise InputError.of(code, name=name, least=least, most=most, value=value)
