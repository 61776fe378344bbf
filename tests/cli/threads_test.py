"""Threads, kernels and shards never change a result."""

import gzip
import itertools
import json
import random
from pathlib import Path

from cases import letters, refusal, small_set, token_file
from harness import episc, report, write
from planted import as_csv, make_rows
from tap import equal, has, main

JSON = ["--format", "json"]


def ragged_lines(count, name="lines.txt"):
    """Lines of many lengths, with CRLF and two-byte characters for a cut to fall into."""
    draw = random.Random(count)
    events = iter(letters(count))
    rows = (" ".join(itertools.islice(events, draw.choice((0, 1, 5, 14, 16, 90)))) for _ in range(count // 20))
    return write(name, "\r\n".join(rows).replace("x", "e\u0301"))


def test_scans_agree_over_threads_and_kernels():
    for data in [token_file(700_000)], [ragged_lines(500_000), "--per-line"]:
        command = ["test", small_set(), *data, *JSON]
        wanted = episc(*command, "--threads", 1, "--kernel", "scalar").stdout
        assert json.loads(wanted)["episodes"][0]["windows"] > 10_000
        for threads, kernel in (2, "scalar"), (3, "vector"), (7, "auto"):
            equal(episc(*command, "--threads", threads, "--kernel", kernel).stdout, wanted)


def test_windows_across_pieces_are_all_counted():
    data = write("data.txt", "a x x x x x x b " * 200_000)
    for threads in 1, 4:
        row = report("test", small_set(), data, "--threads", threads)["episodes"][0]
        equal((row["windows"], row["total_length"]), (200_000, 1_600_000))


def test_mining_and_compiling_agree_over_threads_and_kernels():
    command = ["discover", token_file(20_000, planted=0.2), "--max-nodes", 3, *JSON, "--keep"]
    wanted = episc(*command, "one.ep", "--threads", 1, "--kernel", "scalar").stdout
    equal(episc(*command, "many.ep", "--threads", 5).stdout, wanted)
    equal(Path("many.ep").read_text(), Path("one.ep").read_text())
    equal(*(episc("one.ep", "--exact", "--threads", threads).stdout for threads in (1, 5)))


def test_summaries_agree_over_threads():
    data = write("planted.csv", as_csv(make_rows(1, 60, 12, bursts=10_000)))
    command = ["summarize", data, "--event", "event", "--key", "host", "--time", "time", *JSON]
    wanted = episc(*command, "--threads", 1).stdout
    assert json.loads(wanted)["events"] > 20_000 and json.loads(wanted)["findings"]
    equal(episc(*command, "--threads", 3).stdout, wanted)


def save_shards(count, *words, name="part"):
    for shard in range(1, count + 1):
        episc("test", "set.ep", *words, "--shard", f"{shard}/{count}", "--save", f"{name}{shard}")
    return [f"{name}{shard}" for shard in range(1, count + 1)]


def test_merged_shards_equal_one_run():
    small_set()
    tokens, lines = token_file(300_000), ragged_lines(3000)
    episc("events", lines, "--per-line", "-o", "stream.txt")
    for count, words in [
        (5, [tokens]),
        (7, [lines, "--per-line"]),
        (6, [lines, "--input", "chars"]),
        (4, ["stream.txt"]),
        (9, [write("tiny.txt", "a x b"), lines, write("empty.txt", "")]),
        (5, [write("sparse.txt", "a" + " " * 50_000 + "x" * 9000 + " b")]),
        (2, [write("packed.gz", gzip.compress(Path(tokens).read_bytes(), 1))]),
        (3, [write("long.csv", "event\n" + "\n".join(letters(400_000)))]),
        (2, [write("log.csv", "k,event\n" + "1,a\n2,a\n1,b\n" * 99), "--key", "k"]),
    ]:
        merged = episc("test", "set.ep", "--merge", *reversed(save_shards(count, *words)), *JSON).stdout
        equal(merged, episc("test", "set.ep", *words, *JSON).stdout, words)
        assert json.loads(merged)["events"] > 2


def test_daily_counts_merge():
    small_set()
    days = [token_file(2000, seed, name=f"day{seed}.txt") for seed in (1, 2)]
    days.append(write("day3.txt", Path(days[0]).read_text()))
    parts = [part for count, day in enumerate(days, 1) for part in save_shards(count, day, name=day)]
    equal(report("test", "set.ep", "--merge", *parts), report("test", "set.ep", *days))


def test_a_wrong_set_of_parts_is_refused():
    small_set()
    one, two, three = save_shards(3, token_file(2000))
    [whole] = save_shards(1, "data.txt", name="whole")
    foreign = save_shards(3, token_file(2000, 2, name="other.txt"), name="other")
    saved = Path(two).read_bytes()
    for parts, message in [
        ([one, three], "part 2 of 3 is missing"),
        ([one, two], "part 3 of 3 is missing"),
        ([one, two, two, three], "repeats"),
        ([whole, whole], "repeats"),
        ([whole, one, two, three], "repeats"),
        ([one, foreign[1], three], "is missing"),
        ([one, write("cut", saved[:-1]), three], "cut is cut short"),
        ([one, write("empty", b""), three], "empty is cut short"),
        ([one, write("long", saved + b"x"), three], "long is damaged"),
        ([one, write("flipped", saved[:99] + b"\x55" + saved[100:]), three], "flipped is damaged"),
        ([write("later", saved[:8] + b"\x63" + saved[9:])], "format version 99"),
        (["data.txt"], "does not hold saved counts"),
    ]:
        has(refusal("test", "set.ep", "--merge", *parts), message)
    has(refusal("test", "set.ep", "--window", 9, "--merge", whole), "another episode set")
    write("other.ep", Path("set.ep").read_text().replace("b, c\n", "b -> c\n"))
    has(refusal("test", "other.ep", "--merge", whole), "another episode set")
    has(refusal("test", "set.ep", whole), "--merge")


main()
