"""Reading logs, scanning in time, watching and summarizing, each against a peer where there is one."""

import os
import random
import shutil
import sys
import tempfile
import time

from harness import CC, EPISC, INCLUDE, LINK, SOURCE, Word, episc, print_table, run, write
from planted import STORIES, as_csv, make_rows, spell
from timing import race

COLUMNS: list[Word] = ["--event", "event", "--key", "host", "--time", "time", "--quiet"]
ROWS = 3_000_000
PYTHON = "/usr/bin/python3" if os.path.exists("/usr/bin/python3") else sys.executable


def write_rows(name: str, form: str, stamp: str, rows: int, header: str = "") -> str:
    draw = random.Random(1)
    with open(name, "w", encoding="ascii") as out:
        out.write(header)
        for second in range(rows // 10):
            when = time.strftime(stamp, time.gmtime(1_700_000_000 + second))
            out.writelines(form.format(when, draw.randrange(1000), draw.randrange(200)) for _ in range(10))
    return name


def timed_set() -> str:
    shapes = ["{} -> {}", "{} -> {} -> {}", "{} -> ({}, {}) -> {}", "{} -> {} -> {} -> {} -> {}"]
    episodes = [shapes[n % 4].format(*(f"e{(2 * n + 41 * place) % 200}" for place in range(5))) for n in range(100)]
    return write("timed.ep", "window 60s\n" + "".join(f"episode {episode}\n" for episode in episodes))


def compare(work: str, ours: list[Word], peers: dict[str, list[Word]]) -> list[list[str]]:
    costs = race({"": ours, **{name: words for name, words in peers.items() if shutil.which(str(words[0]))}}, 3)
    own = costs.pop("")
    first = [work, f"{own.seconds:.2f} s", f"{own.megabytes:.0f} MB"]
    rows = [[name, f"{cost.seconds:.2f} s", f"{cost.seconds / own.seconds:.2f}×"] for name, cost in costs.items()]
    return [(first if number == 0 else ["", "", ""]) + row for number, row in enumerate(rows or [["", "", ""]])]


def core_rows() -> list[list[str]]:
    """The tables and their set are those that reading_rows has written."""
    line = "{0} gate sshd[{1}]: Failed password for root from 10.0.{2}.{1} port 22 ssh2\n"
    write_rows("raw.log", line, "%b %d %H:%M:%S", 1_000_000)
    count: list[Word] = [EPISC, "test", "one.ep", *COLUMNS]
    rules = write("rule.ep", "expect e2 after e1 within 1000h\n")
    commands: dict[str, tuple[list[Word], int]] = {
        "3 million CSV rows": ([*count, "log.csv"], 9),
        "the same as JSON Lines": ([*count, "log.jsonl"], 9),
        "`check` on that CSV, as a stream": ([EPISC, "check", rules, "log.csv", *COLUMNS], 9),
        "a million raw lines to templates": ([EPISC, "templates", "raw.log", "--quiet"], 9),
    }
    for hosts in 20, 400, 4000:
        events = make_rows(1, 5 * hosts, hosts, bursts=850 * hosts)
        words: list[Word] = [EPISC, "summarize", write(f"{hosts}.csv", as_csv(events)), *COLUMNS]
        commands[f"`summarize`, {len(events):,} events"] = words, 3
    rows = []
    for work, (words, rounds) in commands.items():
        one, two = race({n: [*words, "--threads", n] for n in "12"}, rounds).values()
        times = [f"{one.seconds:.2f} s", f"{two.seconds:.2f} s", f"{one.seconds / two.seconds:.2f}×"]
        rows.append([work, *times, f"{two.megabytes:.0f} MB"])
    return rows


def reading_rows() -> list[list[str]]:
    stamp = "%Y-%m-%dT%H:%M:%SZ"
    table = write_rows("log.csv", "{},h{},e{}\n", stamp, ROWS, "time,host,event\n")
    records = write_rows("log.jsonl", '{{"time":"{}","host":"h{}","event":"e{}"}}\n', stamp, ROWS)
    load = "import pandas; pandas.read_csv('log.csv', parse_dates=['time'])"
    count: list[Word] = ["test", write("one.ep", "window 9\nepisode e1 -> e2\n")]
    return [
        *compare(
            "3 million keyed, dated CSV rows",
            [EPISC, *count, table, *COLUMNS],
            {"`pandas.read_csv`": [PYTHON, "-c", load]},
        ),
        *compare(
            "the same as JSON Lines",
            [EPISC, *count, records, *COLUMNS],
            {
                "`mlr count-distinct`": ["mlr", "--ijsonl", "--ojsonl", "count-distinct", "-f", "event", records],
            },
        ),
        *compare(
            "the slide test of 100 episodes on that CSV",
            [EPISC, "test", timed_set(), table, *COLUMNS],
            {"reading it, and counting one pair": [EPISC, *count, table, *COLUMNS]},
        ),
    ]


def raw_rows() -> list[list[str]]:
    lines = write_rows("watch.log", "{0} h{1} app: event e{2}x\n", "%b %d %H:%M:%S", 10_000)
    rules = "".join(
        f"type=Pair\nptype=RegExp\npattern=(h\\d+) app: event e{2 * n}x\ndesc=$1\naction=none\n"
        f"ptype2=SubStr\npattern2=$1 app: event e{2 * n + 1}x\ndesc2=done\naction2=write - %1\nwindow=60\n\n"
        for n in range(100)
    )
    pairs = write("pairs.ep", "".join(f"episode e{2 * n}x -> e{2 * n + 1}x within 60s\n" for n in range(100)))
    return compare(
        "`watch`, 100 pairs on 10,000 raw lines",
        [EPISC, "watch", pairs, lines, "--pattern", r"event (?<event>\w+)", "--key", "host", "--quiet"],
        {"`sec`": ["sec", f"--conf={write('rules', rules)}", f"--input={lines}", "--notail", "--debug=1"]},
    )


def slide_rows() -> list[list[str]]:
    """Episodes that do occur, among bursts, so that the slid copies have much to count."""
    data = write("bursty.csv", as_csv(make_rows(1, 2000, 400, bursts=340_000)))
    episodes = "".join(f"episode {spell(story)}\n" for story in STORIES)
    slid, counted = write("slid.ep", "window 3m\n" + episodes), write("counted.ep", "window 30\n" + episodes)
    flags: list[Word] = [data, *COLUMNS, "--threads", 1]
    work = "the slide test of four planted episodes, one core"
    return compare(work, [EPISC, "test", slid, *flags], {"reading and counting them": [EPISC, "test", counted, *flags]})


def feed_rows() -> list[list[str]]:
    episc(timed_set(), "--no-main", "-o", "timed.c")
    run(*CC, "-O2", INCLUDE, "timed.c", SOURCE / "tests" / "bench" / "timed_feed.c", *LINK, "-o", "feed")
    sizes = [(10**7, 10**power) for power in range(3, 7)]
    rounds = [[float(run("./feed", *size).stdout) for size in sizes] for _ in range(3)]
    return [[f"{events:,}", f"{keys:,}", f"{max(rates):.1f}"] for (events, keys), *rates in zip(sizes, *rounds)]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        rows = reading_rows() + slide_rows() + raw_rows()
        print_table(["work", "time", "memory", "against", "its time", "ratio"], rows)
        print_table(["work", "one thread", "two", "ratio", "memory"], core_rows())
        print_table(["events", "keys", "millions a second"], feed_rows())


if __name__ == "__main__":
    main()
