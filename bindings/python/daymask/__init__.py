"""Compiles schedules to bytecode and checks millions of timestamps against them."""

from ._native import zone_data
from ._schedule import Schedule, ScheduleWarning, compile
from ._set import ScheduleSet

__all__ = ["Schedule", "ScheduleSet", "ScheduleWarning", "compile", "zone_data"]
