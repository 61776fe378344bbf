"""The installed package, against the command."""

import os
import pickle
import re
import signal
import threading
import warnings
from datetime import timedelta
from fractions import Fraction
from pathlib import Path

import episc
import pandas
from harness import SOURCE, report, write
from planted import STORIES, as_csv, make_rows, spell
from shop import make_tasks
from tap import equal, has, main

warnings.simplefilter("ignore", episc.Note)
ROWS = make_rows(1, 60, bursts=1500)
FRAME = pandas.DataFrame(ROWS, columns=["time", "host", "event"])
COLUMNS = {"event": "event", "key": "host", "time": "time"}
PAIR = "window 3\nmodel { a = 1/2, b = 1/4 }\nepisode a -> b"


def error_of(function, *arguments, **flags):
    try:
        function(*arguments, **flags)
    except (episc.Error, TypeError) as fault:
        return f"{type(fault).__name__}: {fault}"
    raise AssertionError("it did not fail")


def without_lines(summary):
    return re.sub(r"'lines': \[.*?\]", "", repr(dict(summary)))


def shop_frame():
    rows, _, broken = make_tasks(1)
    steps = [(at, key, text.split()[0] + "_end" * ("closed" in text)) for at, key, text in rows]
    return pandas.DataFrame(steps, columns=["time", "order", "event"], index=range(500, 500 + len(rows))), broken


def test_a_frames_key_is_found_and_its_tasks_are_checked():
    frame, broken = shop_frame()
    summary = episc.summarize(frame, time="time")
    equal(([key.name for key in summary.keys], {row.key for row in summary.exceptions}), (["order"], set(broken)))
    equal(list(summary.keys()), list(dict(summary)))
    exceptions = summary.episodes.check(frame)
    equal({row.key for row in exceptions}, set(broken))
    assert all(frame.order[row.row] == row.key for row in exceptions)
    equal(episc.summarize(frame, time="time", no_key=True).keys, [])


def test_times_keep_their_meaning_or_are_refused():
    pair = episc.EpisodeSet("input csv event=e time=t\nepisode a -> b within 2s")

    def count(times, **flags):
        return len(pair.windows(pandas.DataFrame({"t": times, "e": ["a", "b"]}), **flags))

    equal(count(pandas.to_timedelta([0, 5], "s"), time_unit="ms"), 0)
    equal(count(pandas.Categorical(pandas.to_datetime(["2024-01-01 10:00:00", "2024-01-01 10:00:01"]))), 1)
    has(error_of(count, pandas.Series([1, 2**63 + 1], dtype="uint64")), "Error: the column 't'", "2^63")
    equal(episc.EpisodeSet(PAIR).test(["a", pandas.NA, "b"]).events, 2)
    equal(episc.EpisodeSet(PAIR).test(pandas.Categorical(["a", "b"])).events, 2)


def test_results_equal_the_commands():
    wanted = report("summarize", write("log.csv", as_csv(ROWS)), "--key", "host", "--time", "time", "-o", "found.ep")
    equal(episc.summarize("log.csv", **COLUMNS), wanted)
    summary = episc.summarize(FRAME, **COLUMNS)
    equal(without_lines(summary), without_lines(wanted))
    equal(sorted(summary.to_frame()["episode"]), sorted(map(spell, STORIES)))
    equal(summary.episodes, episc.EpisodeSet.load("found.ep"))
    equal(summary.episodes.test(FRAME, alpha=0.01, min_lift=3),
          report("test", "found.ep", "log.csv", "--alpha", 0.01, "--min-lift", 3))
    equal(episc.discover(FRAME, **COLUMNS, max_nodes=2, window=5),
          report("discover", "log.csv", "--key", "host", "--time", "time", "--max-nodes", 2, "--window", 5))


def test_every_kind_of_column_gives_one_result():
    episodes = episc.EpisodeSet("episode p1 -> p2 within 30s")
    wanted = episodes.test(FRAME, **COLUMNS)
    dates = pandas.to_datetime(FRAME.time, unit="s")
    for name, column in [
        ("time", dates), ("time", dates.dt.tz_localize("UTC").dt.tz_convert("Asia/Kolkata")),
        ("time", dates.astype(str)), ("time", FRAME.time * 1000), ("time", FRAME.time.astype(float)),
        ("time", FRAME.time.astype("Int64")), ("event", FRAME.event.astype("category")),
        ("event", FRAME.event.astype("string")), ("host", FRAME.host.str[1:].astype(int)),
    ]:
        equal(episodes.test(FRAME.assign(**{name: column}), **COLUMNS), wanted, column.dtype)
    equal(episodes.test(FRAME.set_index("time"), **COLUMNS), wanted)
    equal(episodes.test(FRAME.assign(site="x"), **{**COLUMNS, "key": ["site", "host"]}), wanted)
    equal(episc.EpisodeSet("episode p1 -> p2").test(FRAME, window=timedelta(seconds=30), **COLUMNS)["window"], 30)


def test_missing_values():
    frame = pandas.DataFrame({"event": [1, None, 2, 2], "time": pandas.to_datetime([1, 2, 3, None], unit="s")})
    episodes = episc.EpisodeSet("episode 1 -> 2 within 5s")
    has(error_of(episodes.test, frame, time="time"), "Error: the frame:4: this row has no time")
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        equal(episodes.test(frame, time="time", skip_bad_times=True).episodes[0].windows, 1)
    has(" ".join(str(note.message) for note in notes), "skipped 1 row with an empty event")
    equal({(note.category, note.filename) for note in notes}, {(episc.Note, __file__)})


def test_windows_give_the_frames_own_index():
    frame = FRAME.set_axis([f"row{n}" for n in range(len(FRAME))]).sample(frac=1, random_state=1)
    for limit in ("30s", "4"):
        found = episc.EpisodeSet(f"null slide\nepisode p1 -> p2 within {limit}").windows(frame, **COLUMNS).to_frame()
        starts, ends = frame.loc[found.start_index], frame.loc[found.end_index]
        equal((set(starts.event), set(ends.event)), ({"p1"}, {"p2"}))
        assert len(found) > 50 and list(starts.host) == list(ends.host) == list(found.key)
    found = episc.EpisodeSet(PAIR).windows([["b"], ["x", "a", "b"]])
    equal([(row.start_index, row.end_index) for row in found], [((1, 1), (1, 2))])


def test_sets_compile_and_have_exact_distributions():
    episodes = episc.EpisodeSet(PAIR)
    equal(episodes.distributions(), {"a -> b": {1: 0, 2: Fraction(4, 5), 3: Fraction(1, 5)}})
    has(episodes.compile(prefix="mine", no_main=True), "mine_")
    equal(episodes.test(list("abxab")), report("test", write("p.ep", PAIR), write("d", "a b x a b")))
    has(error_of(episc.EpisodeSet("episode a -> b within 1s").distributions), "Error: ")


def test_results_pickle_and_draw_themselves():
    summary = episc.summarize(FRAME, **COLUMNS)
    halves = [summary.episodes.count(FRAME[(FRAME.host < "h2") == side]) for side in (False, True)]
    again, halves = pickle.loads(pickle.dumps((summary, halves)))
    merged = again.episodes.merge(halves)
    equal((again, merged), (summary, summary.episodes.test(FRAME)))
    has(again._repr_html_(), "&lt;svg")
    has(merged._repr_html_(), "<td>p1 -&gt; p2</td>")


def test_faults_have_the_commands_messages():
    has(error_of(episc.EpisodeSet, "episode a ->"), "Error: episodes.ep:1:")
    has(error_of(episc.summarize, "absent.csv"), "absent.csv")
    has(error_of(episc.summarize, FRAME, key="hots"), "no column 'hots'")
    has(error_of(episc.summarize, FRAME, window="soon"), "Error: --window takes")
    has(error_of(episc.summarize, FRAME, colour=True), "TypeError")


def test_ctrl_c_ends_a_long_call():
    events = [f"e{n * n % 97}" for n in range(200_000)]
    threading.Timer(0.5, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        episc.discover(events, window=40, max_nodes=8, min_support=2, max_episodes=4_000_000)
    except KeyboardInterrupt:
        equal(episc.EpisodeSet(PAIR).test(["a", "b"]).events, 2)
    else:
        raise AssertionError("it ran to its end")


def test_the_manuals_examples_run():
    page = Path(SOURCE, "docs", "python.md").read_text().split("## On a cluster")[0]
    scope = {}
    for block in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(block, scope)
    equal(scope["summary"].findings[0].episode, "link_down -> reroute -> link_up")


main()
