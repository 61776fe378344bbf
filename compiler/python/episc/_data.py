"""Users' data as the paths or the arrays that the library takes."""

from __future__ import annotations

import os
import warnings
from array import array
from typing import Any, Callable, Iterable, NamedTuple, Optional

NO_VALUES, LABELS, INTEGERS, INSTANTS, REALS = range(5)
NO_TIME = -(2**63)
MISSING_TYPES = ("NAType", "NaTType")  # pandas' own, which may not be loaded
MOST_FIELDS = 64
USUAL_EVENTS = ["event", "activity", "concept:name", "event_type", "alarm", "action", "type"]

Columns = dict[str, list[str]]


class Column(NamedTuple):
    kind: int = NO_VALUES
    values: Any = b""
    names: list[bytes] = []


class Table(NamedTuple):
    size: int
    events: Column
    keys: Column = Column()
    times: Column = Column()
    field_names: list[bytes] = []  # of further columns, which may be keys
    fields: list[Column] = []
    labels: Any = None  # of the rows, for results


def is_missing(value: Any) -> bool:
    return value is None or (isinstance(value, float) and value != value) or type(value).__name__ in MISSING_TYPES


def spell(value: Any) -> bytes:
    """pandas turns whole numbers into floats where one is missing, and 7.0 is still the label 7."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return value if isinstance(value, bytes) else str(value).encode(errors="replace")


def number_labels(values: Iterable[Any]) -> Column:
    numbers: dict[Any, int] = {}
    codes = array("i", (-1 if is_missing(value) else numbers.setdefault(value, len(numbers)) for value in values))
    return Column(LABELS, codes, [spell(value) for value in numbers])


def is_sequence(value: Any) -> bool:
    return hasattr(value, "__iter__") and not isinstance(value, (str, bytes))


def table_of_list(items: list[Any]) -> Table:
    nested = sum(map(is_sequence, items))
    if nested == 0:
        return Table(len(items), number_labels(items), labels=range(len(items)))
    if nested < len(items):
        raise ValueError("a list must hold either events or sequences of events, not both")
    sequences = [list(sequence) for sequence in items]
    places = [(number, at) for number, sequence in enumerate(sequences) for at in range(len(sequence))]
    events = number_labels(event for sequence in sequences for event in sequence)
    return Table(len(places), events, number_labels(number for number, _ in places), labels=places)


def label_series(series: Any) -> Column:
    if series.dtype.name == "category":
        values = getattr(series, "array", series)
        codes, names = values.codes, values.categories
    else:
        codes, names = series.factorize()
    return Column(LABELS, codes.astype("int32"), [spell(name) for name in names.tolist()])


def join_labels(parts: list[Any], joiner: bytes) -> Column:
    """Several columns are one, as the command joins them."""
    import pandas

    joined = label_series(parts[0])
    for part in map(label_series, parts[1:]):
        left, right = [b"", *joined.names], [b"", *part.names]
        codes, pairs = pandas.factorize((joined.values.astype("int64") + 1) * len(right) + part.values + 1)
        names = [left[pair // len(right)] + joiner + right[pair % len(right)] for pair in pairs.tolist()]
        joined = Column(LABELS, codes.astype("int32"), [name if name.strip(joiner) else b"" for name in names])
    return joined


def time_series(series: Any, flags: dict[str, Any]) -> Column:
    import numpy

    series = with_plain_type(series)
    kind = series.dtype.kind
    if kind == "M":
        instants = (series.dt.tz_convert(None) if series.dt.tz else series).to_numpy()
        known = instants[~numpy.isnat(instants)]
        if len(known) and not 1678 <= int(str(known.min())[:4]) <= int(str(known.max()).split("-")[0]) <= 2261:
            raise ValueError(f"the column '{series.name}' has a time outside the years 1678 to 2261")
        return Column(INSTANTS, numpy.ascontiguousarray(instants.astype("datetime64[ns]").view("int64")))
    if kind in "iu":
        if series.count() and int(series.max()) >= 2**63:
            raise ValueError(f"the column '{series.name}' has a time of 2^63 or more")
        whole = (series.astype("Int64").fillna(NO_TIME) if series.hasnans else series).to_numpy("int64")
        return Column(INTEGERS, numpy.ascontiguousarray(whole))
    if kind == "m":  # It knows its own unit.
        flags["time_unit"] = "s"
    if kind in "fm":
        seconds = series.dt.total_seconds() if kind == "m" else series
        return Column(REALS, numpy.ascontiguousarray(seconds.to_numpy("float64", na_value=numpy.nan)))
    return label_series(series)


def with_plain_type(series: Any) -> Any:
    """Times in a category, or in one of Arrow's types, become pandas' own."""
    import pandas

    if series.dtype.name == "category":
        return pandas.Series(series.tolist(), name=series.name)
    if not hasattr(series.dtype, "pyarrow_dtype"):
        return series
    import pyarrow

    plain = pyarrow.array(series.array).to_pandas(date_as_object=False, integer_object_nulls=True)
    return (plain.astype("Int64") if series.dtype.kind in "iu" and series.hasnans else plain).rename(series.name)


def as_pandas(data: Any) -> Any:
    """For the frames and columns of polars and pyarrow."""
    library = type(data).__module__.partition(".")[0]
    if library not in ("polars", "pyarrow"):
        return data
    import pandas

    if library == "pyarrow":
        return data.to_pandas(date_as_object=False)
    data = data.collect() if hasattr(data, "collect") else data
    if hasattr(data, "columns"):  # Its own to_pandas needs pyarrow.
        return pandas.DataFrame({name: data[name].to_list() for name in data.columns})
    return pandas.Series(data.to_list())


def find_series(frame: Any, name: Any) -> Any:
    for own in frame.columns:
        if str(own) == str(name):
            return frame[own]
    if name in frame.index.names:
        return frame.index.get_level_values(name).to_series()
    raise ValueError(f"the frame has no column '{name}'. The columns are: {', '.join(map(str, frame.columns))}")


def choose_event(frame: Any) -> Any:
    names = {str(name).lower(): name for name in frame.columns}
    usual = list(frame.columns) if len(names) == 1 else [names[name] for name in USUAL_EVENTS if name in names]
    if not usual:
        raise ValueError(f"say with event= which column holds the event. The columns are: {', '.join(names)}")
    return usual[0]


def columns_for(role: str, flags: dict[str, Any], stated: Columns) -> list[Any]:
    given = flags.get(role)
    if given is None:
        return stated.get(role, [])
    return list(given) if isinstance(given, (list, tuple)) else [given]


def is_scalar_column(series: Any) -> bool:
    return series.ndim == 1 and not (series.dtype.kind == "O" and any(map(is_sequence, series.dropna().head(1))))


def table_of_frame(frame: Any, flags: dict[str, Any], stated: Columns, is_field: Callable[[str], bool]) -> Table:
    if not columns_for("event", flags, stated):
        flags["event"] = choose_event(frame)
    events, keys, times = (
        [find_series(frame, name) for name in columns_for(role, flags, stated)] for role in ("event", "key", "time")
    )
    taken = {series.name for series in [*events, *times]}
    fields = [name for name in frame.columns if name not in taken and is_field(str(name))]
    fields = [name for name in fields if is_scalar_column(frame[name])][:MOST_FIELDS]
    return Table(
        len(frame),
        join_labels(events, b"+"),
        join_labels(keys, b"\0") if keys else Column(),
        Column() if not times else time_series(times[0], flags) if len(times) == 1 else join_labels(times, b" "),
        [spell(name) for name in fields],
        [label_series(frame[name]) for name in fields],
        frame.index,
    )


def prepare(
    data: Any, flags: dict[str, Any], stated: Columns, is_field: Callable[[str], bool]
) -> tuple[object, Optional[Table]]:
    """Returns the data as `_native.run` takes it. Adds to `flags` what it chose."""
    if data is None:
        return None, None
    if isinstance(data, (str, bytes, os.PathLike)):
        return [os.fsencode(data)], None
    if hasattr(data, "npartitions"):
        raise ValueError("a Dask frame goes to episc.dask")
    data = as_pandas(data)
    if hasattr(data, "columns"):
        table = table_of_frame(data, flags, stated, is_field)
    elif hasattr(data, "factorize"):
        table = Table(len(data), label_series(data), labels=getattr(data, "index", range(len(data))))
    else:
        items = list(data)
        if items and all(isinstance(item, os.PathLike) for item in items):
            return [os.fsencode(item) for item in items], None
        if items and all(isinstance(item, str) and "." in item and os.path.isfile(item) for item in items):
            warnings.warn("these strings are taken as events; to read the files, give pathlib.Path objects")
        table = table_of_list(items)
    return table[:6], table
