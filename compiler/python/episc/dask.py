"""Tests a set on a Dask cluster, with exactly the result that one machine would give.

Counts are whole numbers, and add up over sequences. So each task counts whole sequences, a lost task is
simply run again, and only a few numbers for each episode travel back.
"""

from __future__ import annotations

import os
import re
import unicodedata
import warnings
import zlib
from pathlib import Path
from typing import Any, Iterable

import dask

from ._call import SET_FLAGS, Error, Note
from ._data import columns_for, join_labels
from ._results import Records, Report
from ._sets import Counts, EpisodeSet

__all__ = ["check", "sample_keys", "test"]

PARTITION, ROW, SHARD = "_episc_partition", "_episc_row", "_episc_shard"
ENDS_KEY = "_episc_ends"


def in_order(part: Any) -> Any:
    return part.sort_values([PARTITION, ROW]) if hasattr(part, "columns") and ROW in part.columns else part


def count_part(episodes: EpisodeSet, part: Any, flags: dict[str, Any]) -> Counts:
    return episodes.count(in_order(part), **flags)


def hash_keys(part: Any, keys: list[Any]) -> Any:
    """By the text that episc takes a key for, in which None is empty and accents are composed."""
    import numpy

    labels = join_labels([part[key] for key in keys], b"\0")
    texts = (unicodedata.normalize("NFC", name.decode(errors="replace")).encode() for name in [*labels.names, b""])
    return numpy.array([zlib.crc32(text) for text in texts], dtype="int64")[labels.values]


def number_rows(part: Any, keys: list[Any], partition_info: Any = None) -> Any:
    """A shuffle loses the order of rows, which orders ties, and all rows that have no time."""
    number = partition_info["number"] if partition_info else 0
    return part.assign(**{PARTITION: number, ROW: range(len(part)), SHARD: hash_keys(part, keys)})


def split_by_key(frame: Any, keys: list[Any]) -> list[Any]:
    if not keys or not set(map(str, keys)) <= set(map(str, frame.columns)):
        note = "with no key that all of the set shares, all rows form one sequence, which one worker must hold"
        warnings.warn(note, Note, stacklevel=4)
        return list(frame.repartition(npartitions=1).to_delayed())
    return list(frame.map_partitions(number_rows, keys).shuffle(SHARD, shuffle="tasks").to_delayed())


def group_files(paths: Iterable[Any]) -> list[list[Path]]:
    """Files that may be one rotated log go to one worker, which joins them as the command does."""
    groups: dict[str, list[Path]] = {}
    for path in map(os.path.abspath, paths):
        plain = re.sub(r"\.(gz|xz|bz2|zst)$", "", os.fsdecode(path))
        groups.setdefault(re.sub(r"[-._]\d[-\d_.]*(?=(\.log)?$)", "", plain), []).append(Path(os.fsdecode(path)))
    return list(groups.values())


def split_data(episodes: EpisodeSet, data: Any, partitioned: bool, flags: dict[str, Any]) -> list[Any]:
    if flags.get("shuffle_ties") is not None:
        raise Error("shuffle_ties depends on how the data is split, so it needs one machine")
    if not hasattr(data, "npartitions"):
        return group_files(data)
    if partitioned:
        return list(data.to_delayed())
    stated = episodes._source.columns
    return split_by_key(data, stated["by"] or columns_for("key", flags, stated))


def test(episodes: EpisodeSet, data: Any, partitioned: bool = False, **flags: Any) -> Report:
    """Tests a set on a Dask data frame, or on a list of files that the workers can read.

    A frame is shuffled by key first, unless `partitioned` says that no key is in two partitions.
    Each file holds sequences of its own, as it does for the command.
    """
    parts = split_data(episodes, data, partitioned, flags)
    reading = {name: value for name, value in flags.items() if name in SET_FLAGS}
    counts = dask.compute(*(dask.delayed(count_part)(episodes, part, reading) for part in parts))
    return episodes.merge(counts, **flags)


def find_ends(part: Any, times: list[Any]) -> Any:
    dated = part.dropna(subset=times).sort_values(times)
    return dated.iloc[[0, -1]] if len(dated) else dated


def check_part(episodes: EpisodeSet, part: Any, ends: list[Any], keys: list[Any], flags: dict[str, Any]) -> Records:
    """Deadlines pass by the whole log's clock. So a part gets each part's first and last row, under a spare key."""
    import pandas

    if not ends:
        return episodes.check(in_order(part), **flags)
    marks = pandas.concat(ends).assign(**{key: ENDS_KEY for key in keys})
    rows = pandas.concat([in_order(part).astype({key: object for key in keys}), marks])
    return Records(row for row in episodes.check(rows, **flags) if ENDS_KEY not in (row.key or ""))


def check(episodes: EpisodeSet, data: Any, partitioned: bool = False, **flags: Any) -> Records:
    """The exceptions that one machine would list, part by part. In a frame, `row` names a row, and `line` does not."""
    parts = split_data(episodes, data, partitioned, flags)
    stated = episodes._source.columns
    times = columns_for("time", flags, stated) if hasattr(data, "npartitions") and len(parts) > 1 else []
    ends = [dask.delayed(find_ends)(part, times) for part in parts] if times else []
    keys = stated["by"] or columns_for("key", flags, stated)
    found = dask.compute(*(dask.delayed(check_part)(episodes, part, ends, keys, flags) for part in parts))
    return Records(exception for part in found for exception in part)


def keep_sampled(part: Any, keys: list[Any], share: float) -> Any:
    import numpy

    labels = join_labels([part[key] for key in keys], b"\0")
    is_kept = numpy.array([zlib.crc32(name) < share * 2**32 for name in labels.names] + [False])
    return part[is_kept[labels.values]]


def sample_keys(frame: Any, share: float, key: Any) -> Any:
    """A pandas frame with all the rows of about that share of the keys, chosen by their names alone."""
    return frame.map_partitions(keep_sampled, columns_for("key", {"key": key}, {}), share, meta=frame._meta).compute()
