"""Small sets and data for the command-line tests, and ways to read what episc prints."""

import random
import re

from harness import episc, set_text, write

MODEL = {"a": "1/4", "b": "1/4", "c": "1/8", "d": "1/8"}
EPISODES = ["pair = a -> b", "b, c", "a -> (b, c) -> d", "a -> b, a", "c -> c -> d", "d"]


def small_set(*statements, window=8, name="set.ep"):
    return write(name, set_text(window, MODEL, EPISODES, *statements))


def letters(count, seed=1, planted=0.0):
    """Events under MODEL. With the chance `planted`, b follows a at once."""
    draw = random.Random(seed)
    events = draw.choices("aabbcdxy", k=count)
    for i in range(1, count):
        if planted and events[i - 1] == "a" and draw.random() < planted:
            events[i] = "b"
    return events


def token_file(count, seed=1, planted=0.0, name="data.txt"):
    return write(name, " ".join(letters(count, seed, planted)) + "\n")


def sequences(*words, **options):
    """What `episc events` reads, as lists of events."""
    header, reading, *lines, end, _ = episc("events", *words, **options).stdout.split("\n")
    assert (header, reading[:6], end) == ("#episc-events 1", "#read ", "#end")
    found = [[]]
    for line in lines:
        if line:
            found[-1].append(re.sub(r"\\(.)", lambda m: {"n": "\n", "r": "\r"}.get(m[1], m[1]), line))
        else:
            found.append([])
    return found[:-1]


def refusal(*words, status=1, **options):
    """The message of a command that must fail, and print no result."""
    done = episc(*words, status=status, **options)
    assert done.stdout in ("", "#episc-events 1\n") or words[0] == "events", done.stdout
    assert "Sanitizer" not in done.stderr, done.stderr
    return done.stderr


def rows_by_text(found):
    return {row["episode"]: row for row in found["episodes"]}
