"""Episode sets."""

from __future__ import annotations

import html
import os
import tempfile
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any, Iterable, Union

from ._call import Error, Source, call
from ._results import Records, Report, parse
from ._windows import locate_windows


@dataclass(frozen=True)
class Counts:
    """A set's counts over a part of the data: what `episc test --save` writes."""

    saved: bytes


class EpisodeSet:
    """The text of an .ep file. Its `input` line names the columns of frames too."""

    def __init__(self, text: str, name: str = "episodes.ep") -> None:
        self._source = Source(name, text, call("parse", None, {}, Source(name, text)).columns)

    @classmethod
    def load(cls, path: Union[str, os.PathLike[str]]) -> EpisodeSet:
        try:
            return cls(Path(path).read_text(encoding="utf-8-sig"), os.fspath(path))
        except (OSError, UnicodeError) as fault:
            raise Error(f"cannot read {os.fspath(path)}: {fault}") from None

    def save(self, path: Union[str, os.PathLike[str]]) -> None:
        Path(path).write_text(self.text, encoding="utf-8")

    @property
    def text(self) -> str:
        return self._source.text

    def test(self, data: Any, **flags: Any) -> Report:
        return Report(call("test", data, flags, self._source).report, self)

    def windows(self, data: Any, **flags: Any) -> Records:
        """Each occurrence. Unless the data is files, `start_index` and `end_index` give its first and last row."""
        done = call("windows", data, flags, self._source)
        if done.table is None or done.rows is None:
            return Records(parse(done.report)["windows"])
        return locate_windows(done.report, done.table, done.rows)

    def check(self, data: Any, **flags: Any) -> Records:
        """The exceptions to the set's expectations. Unless the data is files, `row` is the label of each one's row."""
        done = call("check", data, flags, self._source)
        exceptions = Records(map(parse, done.report.splitlines()))
        for exception in exceptions:
            if done.table is not None and exception.line:
                exception["row"] = done.table.labels[exception.line - 1]
        return exceptions

    def count(self, data: Any, **flags: Any) -> Counts:
        """Counts a part of the data that holds whole sequences, for `merge`."""
        return Counts(call("count", data, flags, self._source).report)

    def merge(self, parts: Iterable[Counts], **flags: Any) -> Report:
        """What `test` would report on all the parts together."""
        with tempfile.TemporaryDirectory() as folder:
            paths = []
            for number, part in enumerate(parts):
                paths.append(Path(folder, f"part{number}"))
                paths[-1].write_bytes(part.saved)
            if not paths:
                raise Error("there are no counts to merge")
            return Report(call("merge", paths, flags, self._source).report, self)

    def distributions(self, **flags: Any) -> dict[str, dict[int, Fraction]]:
        """For each episode, the exact chance of each length of a minimal window under the set's model."""
        shown = parse(call("show", None, {**flags, "exact": True}, self._source).report)
        if shown.machines is None:
            raise Error("exact distributions need limits in events and 'null independent'")
        return {
            row.episode: {length: Fraction(chance) for length, chance in enumerate(row.distribution or [], 1)}
            for row in shown.episodes
        }

    def compile(self, **flags: Any) -> str:
        """The C source of a scanner, or with `header=True` its header."""
        return call("compile", None, flags, self._source).report.decode()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, EpisodeSet) and other.text == self.text

    def __hash__(self) -> int:
        return hash(self.text)

    def __repr__(self) -> str:
        return f"EpisodeSet({self.text!r})"

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self.text)}</pre>"
