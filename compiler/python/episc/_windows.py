"""Finds the rows of a frame that each listed window starts and ends on."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from decimal import Decimal
from functools import lru_cache
from typing import Any, Sequence

from ._data import INSTANTS, Table
from ._results import Record, Records, parse

UNITS = {"s": 10**9, "ms": 10**6, "us": 10**3, "ns": 1}


@lru_cache(maxsize=1024)
def symbols_in(episode: str) -> frozenset[bytes]:
    words = re.findall(r'"((?:[^"\\]|\\.)*)"|([^\s,()"]+)', episode)
    return frozenset((bare or re.sub(r'\\(["\\])', r"\1", quoted)).encode() for quoted, bare in words)


class RowFinder:
    """The log has the rows by sequence and time, with a line of 0 after each sequence."""

    def __init__(self, table: Table, rows: tuple[bytes, bytes]) -> None:
        self.table = table
        self.lines: Sequence[int] = memoryview(rows[0]).cast("I")
        self.times: Sequence[int] = memoryview(rows[1]).cast("q")
        self.starts = [0, *(at + 1 for at, line in enumerate(self.lines) if line == 0)]

    def items_in_time(self, window: Record, first: int, end: int) -> range:
        """Times are reported in seconds, or in the data's own unit, which only one choice makes fit."""
        for unit in [10**9] if self.table.times.kind == INSTANTS else UNITS.values():
            low = bisect_left(self.times, int(window.start_time * unit), first, end)
            if low < end and self.times[low] == window.start_time * unit:
                return range(low, bisect_right(self.times, int(window.end_time * unit), low, end))
        raise AssertionError(f"no row has the time {window.start_time}")

    def ends_of(self, window: Record) -> tuple[int, int]:
        first, end = self.starts[window.sequence - 1], self.starts[window.sequence] - 1
        if window.start is not None:
            return self.lines[first + window.start - 1] - 1, self.lines[first + window.end - 1] - 1
        rows = [self.lines[item] - 1 for item in self.items_in_time(window, first, end)]
        events, symbols = self.table.events, symbols_in(window.episode)
        own = [row for row in rows if events.names[events.values[row]] in symbols] or rows
        return own[0], own[-1]


def as_float(value: Any) -> Any:
    return float(value) if isinstance(value, Decimal) else value


def locate_windows(report: bytes, table: Table, rows: tuple[bytes, bytes]) -> Records:
    finder = RowFinder(table, rows)
    located = Records()
    for window in parse(report, parse_float=Decimal)["windows"]:
        start, end = finder.ends_of(window)
        fields = {name: as_float(value) for name, value in window.items()}
        located.append(Record(fields, start_index=table.labels[start], end_index=table.labels[end]))
    return located
