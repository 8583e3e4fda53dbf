"""How a scenario states its distances, driving times and traffic."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from vrpcore.model.record import Amount, Count, Finite, Number, Positive, Record

Rounding = Literal["none", "nearest", "tenths_down"]
# Stopping at the first fault keeps a large matrix of nonsense from filling the memory with them.
_Row = Annotated[tuple[Amount | None, ...], Field(fail_fast=True)]
Matrix = Annotated[tuple[_Row, ...], Field(fail_fast=True)]
_ProfileRow = Annotated[tuple[Count, ...], Field(fail_fast=True)]
_Profiles = Annotated[tuple[_ProfileRow, ...], Field(fail_fast=True)]

_KIND_OF_FIELD = {
    "p": "lp",
    "rounding": "lp",
    "detour": "sphere",
    "distance": "matrix",
    "duration": "matrix",
    "roads": "matrix",
}


class Travel(Record):
    """Distances on a plane (`lp`), on the globe (`sphere`) or from a table (`matrix`)."""

    kind: Literal["lp", "sphere", "matrix"]
    speed: Positive = 60
    p: Annotated[Finite, Field(ge=1)] = 2
    rounding: Rounding = "none"
    detour: Positive = 1
    distance: Matrix | None = Field(default=None, repr=False)
    duration: Matrix | None = Field(default=None, repr=False)
    roads: tuple[tuple[Number, Number, Amount], ...] | None = Field(default=None, repr=False)
    """For a road server's matrix: each place's lat and lon then, and its km from the road."""

    @model_validator(mode="after")
    def _fields_suit_kind(self) -> Self:
        for name, kind in _KIND_OF_FIELD.items():
            if kind != self.kind and getattr(self, name) != Travel.model_fields[name].default:
                raise ValueError(f"{name} belongs to the kind '{kind}', not to '{self.kind}'.")
        if self.kind == "matrix" and self.distance is None:
            raise ValueError("distance is missing: the kind 'matrix' needs it.")
        return self


class Traffic(Record):
    """Speed factors by period, and which profile of them each leg follows."""

    starts: Annotated[tuple[Number, ...], Field(min_length=1)]
    profiles: Annotated[tuple[tuple[Amount, ...], ...], Field(min_length=1)]
    legs: _Profiles | None = Field(default=None, repr=False)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for earlier, later in pairwise(self.starts):
            if later <= earlier:
                raise ValueError(f"starts are out of order: {later:g} follows {earlier:g}.")
        for number, factors in enumerate(self.profiles):
            if len(factors) != len(self.starts):
                raise ValueError(
                    f"profiles[{number}] has {len(factors)} speed factors, "
                    f"but starts has {len(self.starts)} periods."
                )
            if min(factors) < 1e-9:
                raise ValueError(
                    f"profiles[{number}][{factors.index(min(factors))}] is a speed of zero: "
                    "every speed factor must be more than 0."
                )
        for i, row in enumerate(self.legs or ()):
            if row and max(row) >= len(self.profiles):
                raise ValueError(
                    f"legs[{i}][{row.index(max(row))}] names profile {max(row)}, "
                    f"but profiles run from 0 to {len(self.profiles) - 1}."
                )
        return self


def check_square(name: str, matrix: Sequence[Sequence[Any]] | None, size: int) -> None:
    """Raise `ValueError` unless the matrix has a row and a column for each place."""
    if matrix is None:
        return
    need = f"it needs {size}, one for each depot and customer."
    if len(matrix) != size:
        raise ValueError(f"{name} has {len(matrix)} rows, but {need}")
    for i, row in enumerate(matrix):
        if len(row) != size:
            raise ValueError(f"{name}[{i}] has {len(row)} entries, but {need}")
