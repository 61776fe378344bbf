"""Results: the command's JSON, with attributes, frames and notebook views."""

from __future__ import annotations

import html
import json
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._sets import EpisodeSet

SHOWN_ROWS = 25


class Record(dict[str, Any]):
    """A JSON object, whose fields are attributes too. `keys` is a method of every dict, so write `["keys"]`."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None


class Records(list[Record]):
    """A JSON list of objects."""

    def to_frame(self) -> Any:
        import pandas

        return pandas.DataFrame([dict(row) for row in self])

    def _repr_html_(self) -> str:
        rows = self[:SHOWN_ROWS]
        names = [name for name in (rows[0] if rows else []) if any(is_shown(row[name]) for row in rows)]
        lines = [cells("th", names), *(cells("td", [row[name] for name in names]) for row in rows)]
        rest = f"<p>and {len(self) - len(rows):,} more</p>" if len(self) > len(rows) else ""
        return f"<table>{''.join(lines)}</table>{rest}"


def is_shown(value: Any) -> bool:
    return value is not None and not isinstance(value, list)


def cells(tag: str, values: list[Any]) -> str:
    texts = (f"{value:.4g}" if isinstance(value, float) else "" if value is None else str(value) for value in values)
    return "<tr>" + "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts) + "</tr>"


def make_record(fields: dict[str, Any]) -> Record:
    return Record({name: Records(value) if is_table(value) else value for name, value in fields.items()})


def is_table(value: Any) -> bool:
    return isinstance(value, list) and (not value or isinstance(value[0], dict))


def parse(report: bytes, **options: Any) -> Record:
    parsed: Record = json.loads(report, object_hook=make_record, **options)
    return parsed


class Keys(Records):
    """A summary's keys. Every dict has a method of that name, so calling this still gives the summary's fields."""

    def __init__(self, keys: Records, summary: dict[str, Any]) -> None:
        super().__init__(keys)
        self._fields = list(dict.keys(summary))

    def __call__(self) -> Any:
        return dict.fromkeys(self._fields).keys()


class Summary(Record):
    """What `episc summarize --format json` prints. `episodes` is the findings as a set, and `html` the page."""

    def __init__(self, report: bytes, page: str, episodes: EpisodeSet) -> None:
        super().__init__(parse(report))
        self.__dict__["keys"] = Keys(self["keys"], self)
        self.html = page
        self.episodes = episodes

    def to_frame(self) -> Any:
        """The findings. `keys`, `exceptions`, `links` and `bursts` have this method too."""
        return self["findings"].to_frame()

    def _repr_html_(self) -> str:
        style = "width: 100%; height: 40rem; border: 0"
        return f'<iframe sandbox style="{style}" srcdoc="{html.escape(self.html)}"></iframe>'


class Report(Record):
    """What `episc test --format json` prints. `set` is the set that was tested."""

    def __init__(self, report: bytes, tested: EpisodeSet) -> None:
        super().__init__(parse(report))
        self.set = tested

    def to_frame(self) -> Any:
        return self["episodes"].to_frame()

    def _repr_html_(self) -> str:
        return Records(self["episodes"])._repr_html_()
