"""Tests a set on a Dask cluster, with exactly the result that one machine would give.

Counts are whole numbers, and add up over sequences. So each task counts whole sequences, a lost task is
simply run again, and only a few numbers for each episode travel back.
"""

from __future__ import annotations

import os
import warnings
import zlib
from typing import Any

import dask

from ._call import SET_FLAGS, Error, Note
from ._data import columns_for, join_labels
from ._results import Report
from ._sets import Counts, EpisodeSet

__all__ = ["sample_keys", "test"]

PARTITION, ROW = "_episc_partition", "_episc_row"


def count_part(episodes: EpisodeSet, part: Any, flags: dict[str, Any]) -> Counts:
    if hasattr(part, "columns") and ROW in part.columns:
        part = part.sort_values([PARTITION, ROW])
    return episodes.count(part, **flags)


def number_rows(part: Any, partition_info: Any = None) -> Any:
    """A shuffle loses the order of rows, which orders ties, and all rows that have no time."""
    return part.assign(**{PARTITION: partition_info["number"] if partition_info else 0, ROW: range(len(part))})


def split_by_key(frame: Any, keys: list[Any]) -> list[Any]:
    if not keys:
        warnings.warn("with no key all rows form one sequence, which one worker must hold", Note, stacklevel=3)
        return list(frame.repartition(npartitions=1).to_delayed())
    return list(frame.map_partitions(number_rows).shuffle(keys, shuffle="tasks").to_delayed())


def test(episodes: EpisodeSet, data: Any, partitioned: bool = False, **flags: Any) -> Report:
    """Tests a set on a Dask data frame, or on a list of files that the workers can read.

    A frame is shuffled by key first, unless `partitioned` says that no key is in two partitions.
    Each file holds sequences of its own, as it does for the command.
    """
    if flags.get("shuffle_ties") is not None:
        raise Error("shuffle_ties depends on how the data is split, so it needs one machine")
    if not hasattr(data, "npartitions"):
        parts = [os.path.abspath(path) for path in data]
    elif partitioned:
        parts = list(data.to_delayed())
    else:
        parts = split_by_key(data, columns_for("key", flags, episodes._source.columns))
    reading = {name: value for name, value in flags.items() if name in SET_FLAGS}
    counts = dask.compute(*(dask.delayed(count_part)(episodes, part, reading) for part in parts))
    return episodes.merge(counts, **flags)


def keep_sampled(part: Any, keys: list[Any], share: float) -> Any:
    import numpy

    labels = join_labels([part[key] for key in keys], b"\0")
    is_kept = numpy.array([zlib.crc32(name) < share * 2**32 for name in labels.names] + [False])
    return part[is_kept[labels.values]]


def sample_keys(frame: Any, share: float, key: Any) -> Any:
    """A pandas frame with all the rows of about that share of the keys, chosen by their names alone."""
    return frame.map_partitions(keep_sampled, columns_for("key", {"key": key}, {}), share, meta=frame._meta).compute()
