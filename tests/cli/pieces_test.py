"""Large files are read in pieces, on several threads. Neither shows in what is read."""

import gzip
import json
import random
from datetime import datetime, timedelta

from cases import sequences
from harness import build_scanner, episc, run, write
from shop import as_line, make_tasks
from tap import equal, has, main

MANY = 40_000  # lines, which is several pieces
ROWS = 20_000  # of about 400 bytes, so that most pieces are prepared by a fork
PADDING = "x" * 390
COLUMNS = ["--event", "e", "--key", "k", "--time", "t"]


def agreed(*words, status=0):
    """What a command gives, which must be the same on one thread and on several."""
    alone, *others = (episc(*words, "--threads", threads, status=status) for threads in (1, 2, 3))
    for other in others:
        assert other.stdout == alone.stdout, f"{words} gives other results on more threads"
        equal(other.stderr, alone.stderr)
    return alone


def table(odd_rows, time=str, name="log.csv", ending="\n"):
    """Row n is on line n + 2, unless an odd one above it takes several."""
    rows = (odd_rows.get(n, f"e{n * n % 11 + n // 9000},k{n % 97},{time(n)},{PADDING}") for n in range(ROWS))
    return write(name, ending.join(["e,k,t,note", *rows, ""]).encode("cp1252"))


def test_a_line_at_the_end_of_a_piece_is_read_like_any_other():
    events = [f"e{n % 7}" for n in range(MANY)]
    quotes = "event\tnote\n" + "".join(f'{event}\t"{n} inch disk\n' for n, event in enumerate(events)) + "z\tend"
    equal(sequences(write("quotes.tsv", quotes)), [[*events, "z"]])
    aligned = "event    host     note\n" + "\n".join(f"{event}       h1       n{n}" for n, event in enumerate(events))
    equal(sequences(write("aligned.txt", aligned), "--input", "csv", "--event", "event"), [events])
    mixed = "\n".join(f'{{"msg":"link down"}}\nline {n} of a library' for n in range(MANY))
    has(episc("templates", write("mixed.jsonl", mixed)).stderr, "40,000 lines held no JSON")


def test_rows_keep_their_keys_and_times():
    wanted = [[f"e{n * n % 11 + n // 9000}" for n in range(key, ROWS, 97)][::-1] for key in range(97)]
    data = table({}, time=lambda n: ROWS - n)
    with open(data, "rb") as plain:
        packed = write("log.csv.gz", gzip.compress(plain.read(), 1))
    for name in data, packed:
        assert sequences(name, *COLUMNS, "--threads", 2) == wanted
    assert sequences(data, "--event", "k", "--threads", 2) == [[f"k{n % 97}" for n in range(ROWS)]]


def test_odd_rows_are_told_with_their_lines():
    odd = {15_000: ",k1,5,", 16_000: "a,,5,", 17_000: "a,k1,5", 18_000: "# remark", 19_000: "a,k1,never,"}
    odd |= {n + 1: row for n, row in odd.items()} | {19_500: "café,k1,5,", 19_600: "e,k,t,note"}
    for ending in "\n", "\r\n", "\r":
        done = agreed("events", table(odd, ending=ending), *COLUMNS, "--skip-bad-times")
        has(done.stderr, *(f"the first on line {n}002" for n in range(15, 20)), "2 rows had no", "not valid UTF-8")
        has(done.stdout, "café")


def test_a_line_ending_may_be_cut_in_two():
    rows = "e\r\n" + "".join(f"e{n % 9}{'x' * (n % 7)}\r\n" for n in range(700_000)) + "a,b\r\n"
    has(agreed("events", write("log.csv", rows), "--event", "e", status=1).stderr, "log.csv:700002:")


def test_no_line_ending_changes_a_line_number():
    layout = 'line "<*time> <*> <*message>" time "%H:%M:%S"'
    raw = write("raw.ep", f"input log\n{layout}\nexpect b after a\n")
    words = write("words.ep", "input lines\nexpect b after a\n")
    for rules, head, width in (raw, "10:00:00 x ", 32), (words, "", 64):
        # Lines of this width, behind one that is a byte longer, put each piece's end inside a CRLF.
        lines = [head + "c".ljust(width - 2 - len(head) + (n == 0), "c") for n in range(MANY)] + [head + "a"]
        scanner = build_scanner(rules)
        for ending in "\r\n", "\r":
            data = write("log.txt", (ending.join(lines) + ending).encode())
            checked = agreed("check", rules, data, status=3).stdout
            has(checked, "(line 40001)")
            equal(run(scanner, "--check", data, status=3).stdout, checked)
    lines = [f"2024-03-05 10:00:00 {'x' * (8 + (n == 0))} c" for n in range(MANY)]
    has(agreed("templates", write("raw.log", "\r\n".join([*lines, "junk"]).encode())).stderr, "line 40001")


def test_a_file_that_is_cut_short_is_read_up_to_the_cut():
    def cut_short(name):
        with open(name, "rb") as plain:
            return write(name + ".gz", gzip.compress(plain.read(), 1)[:-100])

    done = agreed("events", cut_short(table({})), "--event", "e", status=1)
    has(done.stderr, "cut short")
    assert done.stdout.count("\n") > 19_000
    has(agreed("events", cut_short(table({19_000: "a,k,5,b,c"})), *COLUMNS, status=1).stderr, ":19002:", "5 cells")
    rules = write("set.ep", 'input log\nline "<*time> <*> <*message>" time "%s"\nexpect b after a within 1s\n')
    data = write("raw.log", "".join(f"{1_700_000_000 + 9 * n} {PADDING[:20]} a\n" for n in range(80_000)))
    assert agreed("check", rules, cut_short(data), status=1).stdout.count("\n") > 10_000


def test_quoted_values_may_look_like_rows_for_longer_than_a_piece():
    inner = f"false,k1,5,{PADDING}\n"
    data = table({n: f'a,k1,5,"{inner * size}"' for n, size in {12_000: 2000, 15_000: 400, 16_000: 400}.items()})
    assert "false" not in agreed("events", data, *COLUMNS).stdout


def test_a_fault_far_down_has_its_line():
    for row, cause in ("a,k,5,b,c", "5 cells"), ("a,k,12:30,", "time of day"), ('a,k,5,"b"c', "quote"):
        done = agreed("events", table({17_000: row, 19_000: "a"}), *COLUMNS, status=1)
        has(done.stderr, "log.csv:17002:", cause)


def test_a_late_time_settles_how_all_are_read():
    def either_way(n):
        return f"{n % 12 + 1}/{n % 11 + 1}/2024"

    day_first = {16_000: "a,k,13/1/2024,"}
    has(agreed("events", table({}, either_way), *COLUMNS, status=1).stderr, "day-first or month-first")
    agreed("events", table(day_first, either_way), *COLUMNS)
    both = agreed("events", table(day_first | {18_000: "a,k,1/13/2024,"}, either_way), *COLUMNS, status=1)
    has(both.stderr, "log.csv:18002:", "than line 16002")
    has(agreed("events", table({16_000: 'a,k,"1,200",'}), *COLUMNS, status=1).stderr, "log.csv:16002:", "comma")


def test_counters_and_shuffles_order_ties_alike():
    draw = random.Random(1)
    rows = (f"e{n % 13},k{n % 50},2024-03-05,{draw.randrange(10**7)},{PADDING[:40]}\n" for n in range(80_000))
    data = write("log.csv", "e,k,t,c,note\n" + "".join(rows))
    orders = [agreed("events", data, *COLUMNS, *flags).stdout for flags in ([], ["--time", "c"], ["--shuffle-ties", 1])]
    equal(len(set(orders)), 3)


def test_a_dialect_may_change_far_down():
    rows = [f"e{n % 7},{PADDING}" for n in range(ROWS)] + ["#Fields: e note"] + [f"a,b {PADDING}"] * 5000
    data = write("log.csv", "\n".join(["e,note", *rows]))
    equal(agreed("events", data, "--event", "e").stdout.count("a,b\n"), 5000)


def test_json_records_may_span_lines_and_bring_new_columns():
    def record(n):
        fields = {"e": f"e{n % 7}", "t": n, "more": {"note": PADDING}, **({"k": n % 5} if n == 18_000 else {})}
        return json.dumps(fields, indent=1 if 12_000 < n < 14_000 else None)

    lines = [record(n) for n in range(ROWS)]
    lines[15_000] += "/*" + f'\n{{"e": "false", "t": 1, "note": "{PADDING}"}}' * 2000 + "*/"
    done = agreed("events", write("log.jsonl", "\n".join(lines)), *COLUMNS)
    assert "false" not in done.stdout
    has(done.stderr, "19,999 rows with no key")
    mixed = "".join(f'{{"msg":"link {n} down","note":"{PADDING}"}}\n' + "oops\n" * (n > 15_000) for n in range(ROWS))
    has(agreed("templates", write("mixed.jsonl", mixed)).stderr, "4,999 lines held no JSON", "line 15003")


def test_tasks_are_found_among_the_columns_alike():
    rows, _, broken = make_tasks(1, 4000)
    steps = ((at, job, what.split()[2 * what.startswith("session")]) for at, job, what in rows)
    text = "time,event,job,note\n" + "".join(f"{at:.3f},{step},{job},{PADDING}\n" for at, job, step in steps)
    found = json.loads(agreed("summarize", write("log.csv", text), "--format", "json").stdout)
    equal({row["key"] for row in found["exceptions"]}, set(broken))


def test_a_large_table_in_order_is_checked_as_it_is_read():
    def row(n):
        time = datetime(2024, 3, 13) + timedelta(minutes=10 * n)
        return f"{'aab'[1 + n % 2 - (n == 23_001)]},{n // 2},{time:%d/%m/%Y %H:%M},{PADDING}\n"

    rows = [row(n) for n in range(24_000)]  # over the 8 MB that are sorted in memory
    data = write("log.csv", "e,k,t,note\n" + "".join(rows))
    for rule, key in (" by k", []), ("", ["--key", "k"]):
        command = ["check", write("set.ep", f"expect b after a within 1h{rule}\n"), data, *key, "--event", "e"]
        [found] = agreed(*command, "--time", "t", status=3).stdout.splitlines()
        has(found, "2024-08-19 18:20", " 11500: no b", "line 23002")
    write(data, "e,k,t,note\n" + "".join(rows[:20_000]) + "a,1,2,3,4\n" + "".join(rows[20_000:]))
    has(agreed(*command, "--time", "t", status=1).stderr, "log.csv:20002:")


def test_a_scanner_checks_raw_lines_alike():
    rows, _, broken = make_tasks(1, 6000)
    trace = "\tat shop.Server.run\n"
    data = write("shop.log", "".join(as_line(row) + trace * (n % 1000 == 999) for n, row in enumerate(rows)))
    found = json.loads(agreed("summarize", data, "--format", "json", "-o", "found.ep").stdout)
    equal({row["key"] for row in found["exceptions"]}, set(broken))
    checked = agreed("check", "found.ep", data, status=3)
    has(checked.stdout, *broken)
    has(checked.stderr, f"{len(rows) // 1000} lines with no time", "the first on line 1001")
    equal(run(build_scanner("found.ep"), "--check", data, "--threads", 2, status=3).stdout, checked.stdout)


def matches(layouts, episode, lines):
    """What watch prints for a raw log of a few MB."""
    text = f"input log\n{layouts}\n{episode}\n"
    return agreed("watch", write("set.ep", text), write("raw.log", lines), "--format", "json")


def test_years_and_days_come_from_the_lines_above():
    times = [datetime(2023, 11, 1) + timedelta(seconds=1777 * n) for n in range(8000)]  # past a 29 February
    for spelling in "%b %d %H:%M:%S", "%H:%M:%S":
        lines = "".join(f"{time:{spelling}} {PADDING} {'ab'[n % 2]}\n" for n, time in enumerate(times))
        done = matches(f'line "<*time> <*> <*message>" time "{spelling}"', "episode a -> b within 1777s", lines)
        equal(len(done.stdout.splitlines()), 4000)


def test_a_zone_tells_two_times_of_one_minute_apart():
    layout = 'line "<*time> <*>;<*message>" time "%Y-%m-%dT%H:%M:%S%z"'
    for between in "", "2024-03-05T10:01:00 x;\n":
        lines = f"2024-03-05T09:00:00+0100 {PADDING};c\n" * 5000
        lines += f"2024-03-05T10:00:00 x;a\n{between}2024-03-05T10:00:30Z x;b\n"
        window = json.loads(matches(layout, "episode a -> b within 2h", lines).stdout)
        equal(window["end_time"] - window["start_time"], 3630)


def test_a_line_may_depend_on_the_one_above():
    stamp = 'time "%H:%M:%S"'
    parts = f'line "<*time> P <*> <*message>" {stamp} partial\nline "<*time> F <*> <*message>" {stamp}'
    lines = f"10:00:00 P {PADDING} link\n10:00:00 F {PADDING} up\n10:00:01 F {PADDING} up\n" * 3000
    equal(len(matches(parts, "episode linkup within 1s", lines).stdout.splitlines()), 3000)
    headed = f'line "# <*time> <*user> <*>" {stamp}\nline "<*message>;<**>" below\nline "! <*message>"'
    lines = "".join(f"# 10:00:00 u{n} {PADDING}\nask;{PADDING}\nask;\n! tell\n" for n in range(4000))
    done = matches(headed, "episode ask within 1s by user", lines)
    equal([json.loads(row)["key"] for row in done.stdout.splitlines()], [f"u{n}" for n in range(4000)])


def test_joined_messages_and_keys_last_until_they_are_used():
    layout = 'line "<*time> <*host> <*pid> <*+verb> <*> <*message>" time "%H:%M:%S"'
    lines = "".join(f"10:00:00 h{n % 7} {n} \x1b[1mget\x1b[0m {PADDING} caf\xe9\r\n" for n in range(8000))
    done = matches(layout, 'episode "get café" within 1s by host, pid', lines.encode("cp1252"))
    equal(len({json.loads(row)["key"] for row in done.stdout.splitlines()}), 8000)
    equal(done.stderr.count("not valid UTF-8"), 1)


def test_a_layout_that_starts_far_down_is_found():
    lines = f"2024-03-05 14:07:09 INFO sent {PADDING[:40]}\n" * 40_000
    lines += "Mar  5 14:07:09 gate sshd[71]: Link down\n" * 60
    has(agreed("templates", write("raw.log", lines)).stdout, "40,000  sent", "60  Link down")


main()
