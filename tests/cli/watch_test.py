"""episc watch, and live input."""

import json
import os
import random
import signal
import subprocess

from cases import refusal
from harness import EPISC, build_scanner, episc, report, write
from running import PATIENCE, Running, append
from tap import equal, has, main

SET = "input csv event=e key=k time=t\nepisode pair = a -> b within 10s\nepisode both = a, c within 0s\n"


def watch(*flags, set_text=SET, name="log.csv"):
    return Running(EPISC, "watch", write("set.ep", set_text), name, "--follow", "--format", "json", *flags)


def test_a_finished_file_gives_the_windows_of_test_in_the_order_of_time():
    draw = random.Random(1)
    write(
        "log.csv",
        "k,t,e\n" + "".join(f"h{draw.randrange(9)},{draw.randrange(900)},{draw.choice('abcx')}\n" for _ in range(3000)),
    )
    for text in SET, "input csv event=e key=k time=t\nwindow 4\nepisode p = a -> (b, c)":
        done = episc("watch", write("set.ep", text), "log.csv", "--format", "json")
        watched = [json.loads(line) for line in done.stdout.splitlines()]
        listed = report("test", "set.ep", "log.csv", "--list-windows")["windows"]
        assert len(listed) > 100
        equal(*(sorted(str({**w, "sequence": None}) for w in windows) for windows in (watched, listed)))
        equal([w["end_time"] for w in watched], sorted(w["end_time"] for w in watched))
        has(done.stderr, f"{len(listed)} windows in 3,000 events")


def test_lines_for_people_have_names_keys_and_dates():
    printed = episc(
        "watch", write("set.ep", SET), stdin="k,t,e\nh,2024-03-05T14:07:09Z,a\nh,2024-03-05T14:07:11.5Z,b\n"
    ).stdout
    equal(printed, "2024-03-05 14:07:11.5  pair  key h  from 2024-03-05 14:07:09\n")


def test_following_goes_through_half_lines_bad_rows_rotation_and_truncation():
    write("log.csv", "k,t,e\nh,1,a\ng,2,a\nh,3,b\ng,4,")
    with watch() as watcher:
        equal(watcher.window(), ("pair", "h", 1, 3))
        append('b\nh,soon,a\nh,5,"a\nh,5,a,1\nh,6,a\n')
        equal(watcher.window(), ("pair", "g", 2, 4))
        os.rename("log.csv", "log.csv.1")
        append("g,7,a\n", "log.csv.1")
        write("log.csv", "k,t,e\nh,8,b\ng,9,b\n")
        equal((watcher.window(), watcher.window()), (("pair", "h", 6, 8), ("pair", "g", 7, 9)))
        write("log.csv", "h,20,a\nh,bad,a\nh,21,b\nh,21,x\n")
        equal(watcher.window(), ("pair", "h", 20, 21))
        has(
            watcher.interrupt(),
            "log.csv:6: cannot read 'soon'",
            "log.csv:2: cannot read 'bad'",
            "4 bad rows were skipped",
            "5 windows in 11 events",
        )


def test_a_quiet_spell_does_not_split_an_instant():
    write("log.csv", "k,t,e\nh,1,a\nh,1,c\n")
    with watch() as watcher:
        equal(watcher.window(), ("both", "h", 1, 1))
        append("h,1,b\nh,1,c\nh,2,b\n")
        equal(watcher.window(), ("pair", "h", 1, 2))
        has(watcher.interrupt(), "2 windows")


def test_a_bad_json_record_is_skipped():
    write("log.jsonl", '{"k": "h", "t": 1, "e": "a"}\n{"k": "h", "t\n{oops}\n{"k": "h", "t": 2, "e": "b"}\n')
    with watch(set_text=SET.replace("csv", "jsonl"), name="log.jsonl") as watcher:
        equal(watcher.window(), ("pair", "h", 1, 2))
        has(watcher.interrupt(), "log.jsonl:2:", "2 bad rows")


def test_stragglers_are_put_in_order_or_counted():
    write("log.csv", "k,t,e\nh,3,b\nh,1,a\ng,50,x\ng,51,x\n")
    with watch("--late", "5s") as watcher:
        equal(watcher.window(), ("pair", "h", 1, 3))
        append("h,2,a\ng,52,a\ng,53,b\ng,60,x\ng,61,x\n")
        equal(watcher.window(), ("pair", "g", 52, 53))
        has(watcher.interrupt(), "log.csv:6: this event is 49s behind", "1 event came too late")
    write("log.csv", "k,t,e\nh,3,b\nh,2.9,a\n")
    with watch("--late", "200ms") as watcher:
        equal(watcher.window(), ("pair", "h", 2.9, 3))


def test_a_scanner_follows_through_episc_events():
    write("log.csv", "k,t,e\nh,1,a\ng,2,a\n")
    scanner = build_scanner(write("set.ep", SET))
    with subprocess.Popen([EPISC, "events", "set.ep", "log.csv", "--follow"], stdout=-1) as events:
        with Running(scanner, "--list-windows", "--format", "csv", stdin=events.stdout) as reader:
            try:
                append("g,3,b\n")
                equal([reader.line(), reader.line()][1], "a -> b,2,,,pair,g,2,3\n")
            finally:
                events.send_signal(signal.SIGINT)
            equal((events.wait(PATIENCE), reader.child.wait(PATIENCE)), (0, 0))
    write("plain.ep", "input csv event=e key=k\nwindow 3\nepisode a -> b")
    has(refusal("events", "plain.ep", "log.csv", "--follow", status=2), "episc watch")


def test_live_dates_with_no_year_pass_a_leap_day_and_new_year():
    days = ["Feb 28", "Feb 29", "Mar  1", "Dec 31", "Jan  1"]
    lines = "".join(f"{day} 10:00:0{at} host app: {word}\n" for day in days for at, word in enumerate(["up", "down"]))
    printed = episc("watch", write("set.ep", "episode up -> down within 5s\n"), stdin=lines).stdout
    equal([line[:6] for line in printed.splitlines()], [day.replace("  ", " 0") for day in days])


main()
