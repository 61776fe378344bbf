"""The forms of the report, the list of windows and the histogram."""

import collections
import csv
import json
import math
import re
import select
import subprocess
from decimal import Decimal

from cases import EPISODES, rows_by_text, small_set, token_file
from harness import EPISC, SOURCE, build_scanner, episc, report, set_text, write
from tap import close, equal, has, main

FIELDS = """name episode status windows total_length mean expected_windows expected_mean variance
    fit_variance z p_short p_two q_short q_two significant folded_into folded""".split()


def test_json_tsv_and_csv_hold_the_same_values():
    command = ["test", small_set(), token_file(5000, planted=0.5)]
    found = json.loads(episc(*command, "--format", "json").stdout, parse_float=str, parse_int=str)
    equal(list(found), ["window", "events", "sequences", "tested", "episodes"])
    equal([list(row) for row in found["episodes"]], [FIELDS] * len(EPISODES))
    words = {None: "", True: "true", False: "false"}
    wanted = [{key: words.get(value, value) for key, value in row.items()} for row in found["episodes"]]
    for form, delimiter in ("tsv", "\t"), ("csv", ","):
        lines = episc(*command, "--format", form).stdout.splitlines()
        equal(list(csv.DictReader(lines, delimiter=delimiter)), wanted)


def test_the_papers_windows_are_listed():
    listed = report("test", SOURCE / "examples/paper/pair.ep", "--list-windows", stdin="accbabacb")
    equal([(w["start"], w["end"]) for w in listed["windows"]], [(1, 4), (5, 6), (7, 9)])


def test_windows_stay_inside_their_sequence():
    write("set.ep", "window 5\nepisode a -> b\n")
    files = [write("1.txt", "x a\n\nb a x b a"), write("2.txt", "b a b")]
    listed = episc("test", "set.ep", *files, "--per-line", "--list-windows", "--format", "csv").stdout
    equal(listed.split("\n"), ["episode,sequence,start,end", "a -> b,2,2,4", "a -> b,3,2,3", ""])


def test_the_histogram_counts_the_listed_windows():
    command = ["test", small_set(), token_file(3000)]
    windows = report(*command, "--list-windows")["windows"]
    listed = collections.Counter((w["episode"], w["end"] - w["start"] + 1) for w in windows)
    for row in report(*command, "--histogram")["episodes"]:
        bins = row["histogram"]
        equal([b["observed"] for b in bins], [listed[row["episode"], k] for k in range(1, 9)])
        close(sum(b["expected"] for b in bins), row["windows"])
        close(sum(b["expected"] * b["length"] for b in bins) / row["windows"], row["expected_mean"])


def test_a_window_is_printed_while_the_pipe_is_open():
    write("set.ep", "window 5\ninput lines\nepisode a -> b\n")
    for command in [build_scanner("set.ep")], [EPISC, "test", "set.ep"]:
        flags = ["--list-windows", "--format", "csv"]
        with subprocess.Popen(command + flags, stdin=-1, stdout=-1, bufsize=0) as live:
            live.stdin.write(b"a\nb\n")
            seen = b""
            while not seen.endswith(b"a -> b,1,1,2\n"):
                assert select.select([live.stdout], [], [], 60)[0] and live.poll() is None, seen
                seen += live.stdout.read(100)


def test_a_p_value_below_the_doubles_is_printed():
    command = ["test", small_set(), write("data.txt", "a b x x x x x x x x " * 5000)]
    row = json.loads(episc(*command, "--format", "json").stdout, parse_float=Decimal)["episodes"][0]
    z = float(row["z"])
    assert z < -50
    close(float(row["p_short"].ln()), -z * z / 2 - math.log(-z * math.sqrt(2 * math.pi)) - 1 / z**2, 1e-8)
    has(episc(*command).stdout, f"{row['p_short']:.1e}")


def test_a_long_table_shows_leaders_and_counts_the_rest():
    episc("mine", token_file(9000, 2, planted=0.6), "--max-nodes", 3, "-o", "mined.ep")
    command = ["test", "mined.ep", token_file(9000, planted=0.6)]
    rows = report(*command)["episodes"]
    leaders = sorted((r for r in rows if r["significant"] and not r["folded_into"]), key=lambda r: r["z"])
    _, table, rest = episc(*command).stdout.split("\n\n")
    equal([re.split("   +", line)[0] for line in table.splitlines()[1:]], [r["episode"] for r in leaders])
    has(table, f"+{leaders[0]['folded']} folded")
    equal(rest, f"{len(rows) - len(leaders)} more episodes; --all lists them.\n")
    has(episc(*command, "--all").stdout, *(row["episode"] for row in rows), "under a -> b")


def test_each_status():
    model = {"a": "1/4", "b": "1/4", "rare": "1/100", "never": 0}
    write("set.ep", set_text(6, model, ["a -> b", "a", "a -> never", "rare -> a"]))
    rows = report("test", "set.ep", token_file(2000))["episodes"]
    equal([row["status"] for row in rows], ["tested", "constant_length", "impossible", "few_windows"])
    equal([row["z"] is None for row in rows], [False, True, True, True])
    equal([row["expected_mean"] is None for row in rows], [False, False, True, False])
    [row] = report("test", write("bare.ep", "window 6\nepisode a -> b"), "data.txt")["episodes"]
    equal((row["status"], row["windows"], row["expected_mean"]), ("no_model", rows[0]["windows"], None))


def test_min_windows_is_a_least_count_and_the_flag_wins():
    write("data.txt", "a x b x x x x x x x " * 7)
    for stated, flags, status in [
        (7, [], "tested"),
        (8, [], "few_windows"),
        (8, ["--min-windows", 7], "tested"),
    ]:
        found = report("test", small_set(f"min-windows {stated}"), "data.txt", *flags)
        equal(rows_by_text(found)["a -> b"]["status"], status)


def test_data_that_does_not_fit_gets_a_note():
    small_set()
    for data, note in [
        ("A B C", "another letter case"),
        ("abcabd", "try --input chars"),
        ("a,b\nc,d\n", "CSV, JSON and XML"),
        ("p q r", "first event is 'p'"),
        ("a a a a a a a b " * 100, "'a' occurs 700 times where the model expects 200"),
        ("", "no events"),
    ]:
        has(episc("test", "set.ep", stdin=data).stderr, note)
    equal(episc("test", "set.ep", token_file(5000)).stderr, "")


main()
