"""Live input gives what the finished file gives, and a watcher can be left running."""

import json
import os
import random
import re
import shutil
import signal
import subprocess
import time
from datetime import datetime, timedelta
from pathlib import Path

from cases import refusal, sequences
from harness import EPISC, SOURCE, episc, run, write
from running import PATIENCE, Running, append
from tap import Skip, equal, has, main

LAYOUT = 'line "<*time> <*host> <*program>: <*message>" time "%b %e %H:%M:%S"\n'
SET = 'input log key=host\nepisode flap = "link down" -> "link up" within 30s\n'
RULE = 'input log key=host\nexpect "link up" after "link down" within 1s\n'
START = datetime(2023, 6, 5, 10)


def line(seconds, host, message, start=START):
    return f"{start + timedelta(seconds=seconds):%b %e %H:%M:%S} {host} net: {message}\n"


def flap(seconds, host, **options):
    return line(seconds, host, "link down", **options) + line(seconds + 1, host, "link up", **options)


def follow(*words, set_text=SET, command="watch"):
    return Running(EPISC, command, write("set.ep", set_text), *words, "--follow", "--format", "json")


def keys_of(text):
    return [json.loads(row)["key"] for row in text.splitlines()]


def random_log(draw):
    lines, at = [], 0
    for _ in range(120):
        at += draw.randrange(1, 9)
        lines.append(line(at, f"h{draw.randrange(3)}", draw.choice(["link down", "link up", "fan on"])))
        if len(lines) > 5 and draw.random() < 0.04:
            lines += [
                draw.choice(
                    [line(at + 86400, "h9", "fan on"), line(at - 200 * 86400, "h9", "fan on"), "== banner ==\n"]
                ),
                line(at, "h8", "fan on"),
            ]
    return lines + [flap(at + 5, "last")]


def test_a_log_written_in_random_pieces_gives_the_finished_files_windows():
    for seed in range(6):
        draw = random.Random(seed)
        lines, set_text = random_log(draw), LAYOUT * (seed % 2) + SET
        wanted = episc(
            "watch", write("set.ep", set_text), write("whole.log", "".join(lines)), "--format", "json"
        ).stdout
        name = write(f"live{seed}.log", "".join(lines[:5]))
        with follow(name, set_text=set_text) as watcher:
            while not list(Path(f"/proc/{watcher.child.pid}/fd").glob("3")):
                time.sleep(0.01)
            for number, text in enumerate(lines[5:]):
                cut = draw.randrange(len(text))
                append(text[:cut], name)
                time.sleep(0.05 * (draw.random() < 0.05))
                append(text[cut:], name)
                if number == 60:
                    found = [watcher.line()]
                    os.rename(name, name + ".1")
            found += [watcher.line() for _ in wanted.splitlines()[1:]]
        equal("".join(found), wanted, seed)


def test_the_hour_that_repeats_is_kept():
    night = datetime(2023, 10, 29, 2)
    text = flap(3540, "a", start=night) + "".join(
        flap(at, host, start=night) for at, host in [(60, "b"), (1800, "c"), (1900, "d")]
    )
    equal(keys_of(episc("watch", write("set.ep", SET), "--format", "json", stdin=text).stdout), list("abcd"))


def test_a_line_dated_tomorrow_fires_no_deadline():
    text = line(0, "a", "link down") + line(86400, "z", "fan on") + line(1, "a", "link up") + flap(5, "b")
    has(episc("check", write("set.ep", RULE), stdin=text).stderr, "input:2: this line is dated", "no exceptions")


def test_a_deadline_passes_while_the_log_is_quiet():
    with follow(write("a.log", line(0, "a", "link down")), set_text=RULE, command="check") as checker:
        equal(json.loads(checker.line())["key"], "a")


def test_a_writer_that_stays_on_the_renamed_file_is_heard():
    with follow(write("a.log", flap(0, "a"))) as watcher:
        equal(watcher.window()[1], "a")
        os.rename("a.log", "a.log.1")
        write("a.log", flap(5, "b"))
        equal(watcher.window()[1], "b")
        append(flap(9, "c"), "a.log.1")
        equal(watcher.window()[1], "c")


def test_an_empty_successor_does_not_end_the_old_file():
    with follow(write("a.log", flap(0, "a"))) as watcher:
        equal(watcher.window()[1], "a")
        os.rename("a.log", "a.log.1")
        write("a.log", "")
        time.sleep(0.7)
        append(flap(9, "b"), "a.log.1")
        equal(watcher.window()[1], "b")


def test_zero_bytes_after_copytruncate_hide_no_line():
    with follow(write("a.log", flap(0, "a") * 3)) as watcher:
        equal(watcher.window()[1], "a")
        write("a.log", "")
        time.sleep(0.5)
        append("\0" * 90 + flap(5, "b"), "a.log")
        while watcher.window()[1] != "b":
            pass


def test_several_files_are_followed_and_merged_by_time():
    with follow(write("a.log", flap(0, "a") + flap(100, "c")), write("b.log", flap(50, "b"))) as watcher:
        equal([watcher.window()[1] for _ in range(3)], list("abc"))
        append(flap(200, "d"), "a.log")
        equal(watcher.window()[1], "d")


def test_utf16_is_followed_and_a_packed_file_is_refused():
    with follow(write("a.log", flap(0, "a").encode("utf-16"))) as watcher:
        equal(watcher.window()[1], "a")
        with open("a.log", "ab") as file:
            file.write(flap(5, "b").encode("utf-16-le"))
        equal(watcher.window()[1], "b")
    run("gzip", write("b.log", flap(0, "a")))
    has(refusal("watch", "set.ep", "b.log.gz", "--follow", timeout=PATIENCE), "b.log.gz")


def test_a_bad_row_on_a_pipe_takes_no_good_one():
    for kind, rows in {
        "csv": 'k,t,e\nh,1,a\nh,2,"a\nh,3,b\n',
        "jsonl": '{"k":"h","t":1,"e":"a"}\n{"k":"h","t\n{"k":"h","t":3,"e":"b"}\n',
    }.items():
        write("set.ep", f"input {kind} event=e key=k time=t\nepisode a -> b within 9s\n")
        equal(keys_of(episc("watch", "set.ep", "--format", "json", stdin=rows).stdout), ["h"], kind)


def wait_until(condition):
    deadline = time.time() + PATIENCE
    while not condition():
        assert time.time() < deadline
        time.sleep(0.02)


def test_state_survives_a_kill_with_its_open_windows():
    write("set.ep", LAYOUT + SET)
    write("a.log", flap(0, "a") + line(5, "b", "link down"))
    command = [EPISC, "watch", "set.ep", "a.log", "--follow", "--state", "state", "--format", "csv", "-o", "out.csv"]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as first:
        wait_until(
            lambda: Path("state").exists() and Path("state").stat().st_size and ",a," in Path("out.csv").read_text()
        )
        time.sleep(1.5)
        first.kill()
    os.rename("a.log", "a.log.1")
    append(line(6, "b", "link up"), "a.log.1")
    write("a.log", flap(9, "c"))
    with subprocess.Popen(command, stderr=subprocess.DEVNULL) as second:
        try:
            wait_until(lambda: ",c," in Path("out.csv").read_text())
        finally:
            second.send_signal(signal.SIGTERM)
    equal([row.split(",")[5] for row in Path("out.csv").read_text().splitlines()], ["key", "a", "b", "c"])
    write("state", Path("state").read_bytes()[:-3])
    has(refusal(*command[1:], timeout=PATIENCE), "state")


def test_a_closed_pipe_ends_a_quiet_watcher():
    write("a.log", flap(0, "a"))
    has(
        run("sh", "-c", f"{EPISC} watch {write('set.ep', SET)} a.log --follow | head -1", timeout=PATIENCE).stdout,
        "flap",
    )


def test_a_large_table_gives_the_same_in_order_or_not():
    rows = [f"h{n % 50},{n},{'ab'[n % 100 > 49] if n % 5000 < 100 else 'x'},{'.' * 200}\n" for n in range(45_000)]
    write("set.ep", "input csv event=e key=k time=t\nepisode a -> b within 60s\n")
    streamed = episc("watch", "set.ep", write("a.csv", "k,t,e,rest\n" + "".join(rows)))
    has(streamed.stderr, "450 windows")
    equal(episc("watch", "set.ep", write("b.csv", "k,t,e,rest\n" + "".join(rows[::-1]))).stdout, streamed.stdout)
    has(refusal("watch", "set.ep", write("c.csv", "k,t,e,rest\n" + "".join(rows) + "h,soon,a,.\n")), "c.csv:45002")


def test_more_keys_than_a_first_table_holds():
    text = "".join(line(0, f"h{n}", "link down") for n in range(70_000)) + line(1, "h5", "link up")
    equal(keys_of(episc("watch", write("set.ep", SET), write("a.log", text), "--format", "json").stdout), ["h5"])


def test_rotated_files_are_one_log_and_others_are_not():
    write("set.ep", SET)
    for older, wanted in ("a.log.2024-03-01_10", ["a"]), ("b.log", []):
        files = write(older, line(0, "a", "link down")), write("a.log", line(1, "a", "link up"))
        equal(keys_of(episc("watch", "set.ep", *files, "--format", "json").stdout), wanted)


def test_a_control_character_in_a_key_stays_off_the_terminal():
    printed = episc("watch", write("set.ep", SET), stdin=flap(0, "a\x9b31m")).stdout
    assert "flap" in printed and "\x9b" not in printed


def test_the_manuals_unit_is_sound():
    if not shutil.which("systemd-analyze"):
        raise Skip("needs systemd")
    unit = re.search(r"```ini\n(.*?)```", (SOURCE / "docs/live.md").read_text(), re.S)[1]
    write("episc-check.service", unit.replace("/usr/local/bin/episc", str(EPISC)))
    assert "episc-check" not in run("systemd-analyze", "verify", "./episc-check.service").stderr


def test_patterns_take_any_letter_and_the_group_that_is_set():
    write("a.log", "in jürgen a\nout jörg b\nin jürgen c\n")
    pattern = r"(?J)^(?:in (?<key>\w+)|out (?<key>\w+))\S* (?<event>.*)"
    equal(sorted(sequences("a.log", "--pattern", pattern, "--key", "key")), [["a", "c"], ["b"]])


def test_zstd_with_a_long_window_or_any_skippable_frame():
    if not shutil.which("zstd"):
        raise Skip("needs zstd")
    packed = subprocess.run(["zstd", "--long=28"], input=b"a b\n", capture_output=True, check=True).stdout
    equal(sequences(write("a.zst", b"\x5b\x2a\x4d\x18\1\0\0\0x" + packed)), [["a", "b"]])


def test_tables_that_were_misread():
    write("a.csv", "t,e\nTue Mar 5 14:07:09 2024 +0100,a\nTue Mar 5 13:37:09 2024 -0100,c\n2024-03-05T13:30:00Z,b\n")
    equal(sequences("a.csv", "--time", "t", "--event", "e"), [list("abc")])
    equal(sequences(write("b.csv", "e\nx;y\nz;w\nq;r\n"), "--event", "e"), [["x;y", "z;w", "q;r"]])
    equal(sequences(write("c.csv", "n    e\n1    a\n100  b\n"), "--event", "e", "--delimiter", " "), [["a", "b"]])
    write("d.csv", "t,n,e\n2024-03-05 10:00:00,2,b\n2024-03-05 10:00:00,1,a\n")
    write("set.ep", "input csv event=e time=t time=n\nepisode a -> b within 1s\n")
    has(episc("watch", "set.ep", "d.csv").stderr, "--ties file", "0 windows")
    has(episc("watch", "set.ep", "d.csv", "--ties", "file").stderr, "1 window")


main()
