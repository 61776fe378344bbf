"""Find, test and list the episodes in event logs.

Data is a path, a list of `pathlib.Path`, a data frame, a list of events, or a list of sequences.
Keyword arguments are the command's flags, with underscores for dashes.
"""

from __future__ import annotations

from typing import Any

from . import _native
from ._call import Error, Note, call
from ._results import Record, Records, Report, Summary
from ._sets import Counts, EpisodeSet

__all__ = ["Counts", "EpisodeSet", "Error", "Note", "Record", "Records", "Report", "Summary", "discover", "summarize"]
__version__ = _native.version


def summarize(data: Any, **flags: Any) -> Summary:
    """Finds a short list of the episodes in a log, as `episc summarize` does."""
    done = call("summarize", data, flags)
    return Summary(done.report, done.page.decode(), EpisodeSet(done.set_text))


def discover(data: Any, **flags: Any) -> Report:
    """Mines half of the data, or all of `train`, and tests on the rest, as `episc discover` does."""
    done = call("discover", data, flags)
    return Report(done.report, EpisodeSet(done.set_text))
