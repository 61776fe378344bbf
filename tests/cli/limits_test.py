"""Stated limits hold, and what lies past them is refused, under a cap on memory and time."""

import itertools
import random
import resource
import struct
import zlib

from cases import refusal, small_set
from harness import EPISC, episc, report, run, set_text, write
from tap import close, equal, has, main

SYMBOLS = [f"s{i}" for i in range(101)]
UNIFORM = dict.fromkeys(SYMBOLS, "1/101")
TWO = ["--threads", 2]


def capped(megabytes=500, seconds=20):
    """The cap is on processor time, and far above the need, so a busy machine cannot trip it."""

    def apply():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))

    return {"preexec_fn": apply}


def test_the_widest_window():
    write("set.ep", set_text(10_000, {"a": "1/1000", "b": "1/1000"}, ["a -> b"]))
    data = "a " + "x " * 9998 + "b a " + "x " * 9999 + "b"
    [row] = report("test", "set.ep", *TWO, stdin=data, **capped())["episodes"]
    equal((row["windows"], row["total_length"]), (1, 10_000))
    close(report("show", "set.ep", *TWO, **capped())["episodes"][0]["expected_mean"], 501, 1e-6)


def test_long_serial_episodes():
    for labels, window in (SYMBOLS[:32], 64), (SYMBOLS[:2] * 32, 200):
        write("set.ep", set_text(window, UNIFORM, [" -> ".join(labels)]))
        data = (" ".join(labels) + " x" * window + " ") * 200
        [row] = report("test", "set.ep", *TWO, stdin=data, **capped(seconds=60))["episodes"]
        equal((row["windows"], row["mean"], row["significant"]), (200, len(labels), True))


def test_a_million_episodes():
    chains = map(" -> ".join, itertools.islice(itertools.product(SYMBOLS, repeat=3), 1_000_000))
    write("set.ep", set_text(4, UNIFORM, list(chains)))
    table = episc("test", "set.ep", *TWO, "--min-windows", 1, stdin="s1 s2 x s3", **capped(1000, 200)).stdout
    has(table, "1,000,000 episodes: 1 tested", "s1 -> s2 -> s3")


def test_exploding_machines_are_refused_by_name():
    draw = random.Random(1)
    chains = ", ".join(" -> ".join(draw.choices(SYMBOLS[:2], k=5)) for _ in range(8))
    for episode, part in [
        (", ".join(SYMBOLS[:30]), "makes M grow"),
        (chains, "grow past"),
        (", ".join(["s0 -> s1"] * 30), "grow past"),
        (", ".join(SYMBOLS[:12]), "product machine"),
    ]:
        write("set.ep", set_text(100, UNIFORM, ["s0 -> s1", f"monster = {episode}"]))
        for command in "show", "test":
            has(refusal(command, "set.ep", *TWO, **capped()), "set.ep:106:", "episode monster", part, "--max-states")


def test_max_states_moves_the_limit():
    write("set.ep", set_text(9, {}, ["a, b, c, d"]))
    needed = report("show", "set.ep")["machines"]["co"]
    equal(report("show", "set.ep", "--max-states", needed)["machines"]["co"], needed)
    has(refusal("show", "set.ep", "--max-states", needed - 1), "makes co(M) grow")
    equal(report("test", "set.ep", "--max-states", needed - 1, stdin="d c b a")["episodes"][0]["windows"], 1)


def test_one_past_each_limit_of_the_language():
    for within, past, message in [
        ("window 10000", "window 10001", "from 1 to 10000"),
        *(
            (f"window 99\n{line(n)}", f"window 99\n{line(n + 1)}", message)
            for line, n, message in [
                (lambda n: "episode " + " -> ".join("a" * n), 64, "at most 64 nodes"),
                (lambda n: "episode " + "(" * n + "a" + ")" * n, 256, "nest at most 256"),
                (lambda n: "episode " + "x" * n, 65_535, "the limit is 65535"),
                (lambda n: "model { a = ." + "1" * n + " }", 1000, "at most 1000 digits"),
                (lambda n: f"model {{ a = 1e-{n} }}", 1000, "between -1000 and 1000"),
            ]
        ),
    ]:
        episc("show", write("set.ep", within), *TWO, **capped())
        has(refusal("show", write("set.ep", past), **capped()), message)
    write("set.ep", set_text(4096, {"a": "0." + "1234567" * 100}, ["a, a"]))
    has(refusal("show", "set.ep", **capped()), "lower the window to 1358")


def test_the_longest_symbol_is_found_and_a_longer_one_is_not():
    longest = "x" * 65_535
    found = report("test", write("set.ep", f"window 1\nepisode {longest}"), stdin=f"{longest} {longest}x " * 9)
    equal((found["events"], found["episodes"][0]["windows"]), (18, 9))


def test_the_fullest_block_of_the_slide_test():
    write("set.ep", "input csv event=e time=t\nwindow 1s\nepisode a -> b\n")
    rows = "e,t\n" + "a,1\n" * 2**24
    equal(report("test", "set.ep", stdin=rows)["events"], 2**24)
    has(refusal("test", "set.ep", stdin=rows + "a,1\n"), "over 16777216", "lower the longest limit")


def gigabyte_gzip(name, head):
    """One full flush makes a block that can be repeated."""
    block = b"a" * (1 << 20)
    packer = zlib.compressobj(9, wbits=-15)
    opening, body = (packer.compress(part) + packer.flush(zlib.Z_FULL_FLUSH) for part in (head, block))
    check = zlib.crc32(head)
    for _ in range(1024):
        check = zlib.crc32(block, check)
    trailer = struct.pack("<II", check, len(head) + (1 << 30))
    return write(name, b"\x1f\x8b\x08" + bytes(7) + opening + body * 1024 + packer.flush() + trailer)


def test_a_gigabyte_with_no_separator_stays_in_bounded_memory():
    found = report("test", small_set(), gigabyte_gzip("bomb.gz", b"a b "), *TWO, **capped(300, 60))
    equal((found["events"], found["episodes"][0]["windows"]), (3, 1))
    for name, head in ("log.csv.gz", b"event\n"), ("log.jsonl.gz", b'{"event": "'), ("log.xes.gz", b'<log a="'):
        has(refusal("events", gigabyte_gzip(name, head), **capped(300, 60)), "16 MB")
    has(refusal("show", "/dev/zero", **capped(300)), "not a text file")


def test_running_out_of_memory_is_a_message():
    """Each cap stops the work somewhere else: in our code, or in GMP's."""
    write("set.ep", set_text(3000, {"a": "0.1234567", "b": "0.2345671"}, ["a, a, b", "a -> b"]))
    endings = set()
    for megabytes in 12, 16, 24, 40, 60, 90:
        done = run(
            EPISC, "show", "set.ep", "--exact", "--threads", 1, "-o", "/dev/null", status=None, **capped(megabytes, 60)
        )
        endings.add((done.returncode, done.stderr))
    equal(endings - {(0, "")}, {(1, "episc: error: out of memory\n")})


def test_a_huge_json_record_with_too_little_memory_is_a_message():
    write("big.json", '{"event": "' + "x\\n" * 4_000_000 + '"}\n')
    has(run("sh", "-c", f"ulimit -v 32000; exec {EPISC} events big.json", status=1).stderr, "out of memory")


main()
