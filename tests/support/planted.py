"""Logs with bursts, a daily cycle and busy hosts, in which known episodes may be planted."""

import itertools
import math
import random
import re

DAY = 86400

# Each is a list of stages. The labels of one stage come in any order.
STORIES = [
    [["p1"], ["p2"]],
    [["q1"], ["q2"], ["q3"]],
    [["r1"], ["r2", "r3"], ["r4"]],
    [["s1"], ["s2"], ["s3"], ["s4"], ["s5"], ["s6"]],
]


def spell(story):
    return " -> ".join(stage[0] if len(stage) == 1 else f"({', '.join(stage)})" for stage in story)


def labels_in(episode):
    return sorted(re.findall(r"[a-z]\w*", episode))


def waves(time, label):
    return 0.6 + 0.4 * math.sin(2 * math.pi * time / DAY)


def office(time, label):
    return 1 if 9 <= time % DAY / 3600 < 17 and time // DAY % 7 < 5 else 0.08


def uneven_office(time, label):
    """Some days are several times as busy as others."""
    return office(time, label) * (0.15 + 0.85 * (time // DAY * 0.618 % 1) ** 2)


def shifts(time, label):
    """Labels keep office hours, or come by night, or come at any time."""
    return [office(time, label), 1 if time % DAY < 4 * 3600 else 0.05, 0.3][ord(label[-1]) % 3]


def some_time(draw, days, rhythm, label):
    while True:
        time = draw.uniform(0, days * DAY)
        if draw.random() < rhythm(time, label):
            return time


def make_rows(seed, occurrences=0, hosts=20, days=7, bursts=6000, rhythm=waves, pace=1):
    """Rows of time, host and label. A planted label also comes by itself, twice as often.

    Its steps are 2 to 30 times `pace` seconds apart.
    """
    draw = random.Random(seed)
    loads = list(itertools.accumulate(draw.lognormvariate(0, 0.6) for _ in range(hosts)))
    noise = [f"n{number}" for number in range(30)]
    weights = list(itertools.accumulate(1 / (1 + rank) for rank in range(len(noise))))
    rows = []

    def start(label):
        return some_time(draw, days, rhythm, label), f"h{draw.choices(range(hosts), cum_weights=loads)[0]}"

    for label in draw.choices(noise, cum_weights=weights, k=bursts):
        time, host = start(label)
        for _ in range(1 + int(draw.expovariate(1 / 4)) * (noise.index(label) % 2)):
            time += draw.expovariate(1 / 15)
            rows.append((time, host, label))
    for story in STORIES:
        rows += [(*start(label), label) for stage in story for label in stage for _ in range(2 * occurrences)]
        for _ in range(occurrences):
            time, host = start(story[0][0])
            for stage in story:
                times = [time + pace * draw.uniform(2, 30) for _ in stage]
                rows += [(own, host, label) for own, label in zip(times, stage)]
                time = max(times)
    return sorted((1_700_000_000 + int(time), host, label) for time, host, label in rows)


def as_csv(rows):
    return "time,host,event\n" + "".join(f"{time},{host},{label}\n" for time, host, label in rows)
