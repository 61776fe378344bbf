"""One call into the library: its flags, its notes and errors, and Ctrl-C."""

from __future__ import annotations

import os
import struct
import sys
import uuid
import warnings
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from typing import Any, Iterator, NamedTuple, Optional

from . import _native
from ._data import Columns, Table, prepare

INPUT_FLAGS = """input per_line event key time date_order time_unit ties shuffle_ties decimal skip_bad_times pattern
    templates classifier delimiter no_header stem stop encoding threads""".split()
SET_FLAGS = [*INPUT_FLAGS, "window", "null", "tail", "max_states", "train"]
TEST_FLAGS = [*SET_FLAGS, "alpha", "min_lift", "min_windows", "histogram", "side", "adjust"]
FLAGS: dict[str, list[str]] = {
    "parse": [],
    "summarize": [*INPUT_FLAGS, "window", "alpha", "min_lift", "no_key", "exceptions"],
    "discover": [*TEST_FLAGS, "min_support", "max_nodes", "max_episodes"],
    "test": TEST_FLAGS,
    "merge": TEST_FLAGS,
    "count": SET_FLAGS,
    "windows": [*SET_FLAGS, "disjoint"],
    "check": [*INPUT_FLAGS, "window"],
    "show": [*SET_FLAGS, "exact"],
    "compile": [*SET_FLAGS, "prefix", "no_main", "standalone", "header"],
}
CHOICES: dict[str, list[Optional[str]]] = {
    "null": [None, "independent", "slide", "shuffle"],
    "tail": [None, "normal", "saddlepoint"],
    "side": ["short", "two"],
    "adjust": ["bh", "by", "holm", "none"],
}


class Error(Exception):
    """What the command would have stopped with."""

    __module__ = "episc"


class Note(UserWarning):
    """What the command would have printed as a note."""

    __module__ = "episc"


class Source(NamedTuple):
    """A set, as the library takes it."""

    name: Optional[str] = None
    text: str = ""
    columns: Columns = {}


class Outcome(NamedTuple):
    report: bytes
    page: bytes
    set_text: str
    columns: Columns
    table: Optional[Table]
    rows: Optional[tuple[bytes, bytes]]


def spell_value(name: str, value: Any) -> bytes:
    if name in ("alpha", "min_lift", "exceptions"):
        return b"%d" % struct.unpack("Q", struct.pack("d", float(value)))[0]
    if name in CHOICES:
        choices = CHOICES[name]
        if value not in choices:
            raise ValueError(f"--{name} takes {'|'.join(filter(None, choices))}, not '{value}'")
        return b"%d" % choices.index(value)
    if isinstance(value, timedelta):
        return b"%dus" % (value // timedelta(microseconds=1))
    return os.fsencode(value if isinstance(value, os.PathLike) else str(value))


def spell_flags(flags: dict[str, Any]) -> Iterator[tuple[bytes, bytes]]:
    for name, given in flags.items():
        for value in given if isinstance(given, (list, tuple)) else [given]:
            if value is not None and value is not False:
                yield name.replace("_", "-").encode(), spell_value(name, value)


def run_until_interrupted(*arguments: Any) -> Any:
    """Only the main thread hears Ctrl-C, and only while it runs Python. So another one works."""
    session = _native.new_session()
    with ThreadPoolExecutor(1) as worker:
        try:
            return worker.submit(_native.run, session, *arguments).result()
        except BaseException:
            _native.cancel(session)
            raise


def warn(notes: bytes) -> None:
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for note in notes.split(b"\0")[:-1]:
        warnings.warn(note.decode(errors="replace"), Note, stacklevel=level)


def call(command: str, data: Any, flags: dict[str, Any], source: Source = Source()) -> Outcome:
    for name in flags:
        if name not in FLAGS[command]:
            raise TypeError(f"{command}() got an unexpected keyword argument '{name}'")
    flags = {**flags, "part": uuid.uuid4()}
    seeks_keys = command == "summarize" and flags.get("key") is None and not flags.get("no_key")

    def is_field(name: str) -> bool:
        return seeks_keys or (bool(source.columns.get("by")) and name.lower() in source.text.lower())

    try:
        train, _ = prepare(flags.pop("train", None), flags, source.columns, is_field)
        native, table = prepare(data, flags, source.columns, is_field)
        error, notes, report, page, text, columns, rows = run_until_interrupted(
            command, source.name, source.text.encode(), native, train, list(spell_flags(flags))
        )
    except ValueError as fault:
        raise Error(str(fault)) from None
    warn(notes)
    if error is not None:
        raise Error(error.decode(errors="replace"))
    return Outcome(report, page, text.decode(), columns, table, rows)
