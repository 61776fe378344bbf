"""A made-up server's log, whose tasks, stories and faults are known."""

import random
from datetime import datetime, timedelta

OPEN, CLOSE = "session {id} opened by {user}", "session {id} closed after {n} ms"
STORIES = {
    "buy": [OPEN, "cart {n} loaded for session {id}", "payment of {n} taken in session {id}",
            "receipt mailed for session {id}", CLOSE],
    "look": [OPEN, "search started in session {id}", "page {n} served to session {id}", CLOSE],
}
FAULTS = ["stopped", "lacking", "slow", "rare"]
USERS = ["ada", "bo", "cy", "dee", "eli", "fay", "gus", "hal"]


def steps_of(draw, story, fault):
    steps = list(STORIES[story])
    if story == "look":
        steps[2:3] *= draw.randint(1, 3)
    if fault == "stopped":
        del steps[3:]
    if fault == "lacking":
        del steps[2]
    if fault == "rare":
        steps.insert(2, "disk is on fire in session {id}")
    return steps


def make_tasks(seed, count=400, faults=2, pace=0.3, wait=lambda draw: draw.uniform(0.05, 0.4)):
    """Returns the rows of (seconds, id, message) in order, each story's healthy tasks, and the broken ids' faults."""
    draw = random.Random(seed)
    broken = dict(zip(draw.sample(range(count // 10, count // 2), faults * len(FAULTS)), FAULTS * faults))
    rows, healthy, start = [], dict.fromkeys(STORIES, 0), 0.0
    for number in range(count):
        story = "buy" if number in broken or draw.random() < 0.6 else "look"
        healthy[story] += number not in broken
        at = start = start + draw.expovariate(1 / pace)
        for place, step in enumerate(steps_of(draw, story, broken.get(number))):
            at += wait(draw) + 20 * (broken.get(number) == "slow" and place == 2)
            name = str(70001 + number)
            rows.append((at, name, step.format(id=name, user=draw.choice(USERS), n=draw.randrange(2, 900))))
    return sorted(rows), healthy, {str(70001 + number): fault for number, fault in broken.items()}


def as_line(row):
    stamp = datetime(2024, 6, 3, 9) + timedelta(seconds=row[0])
    return f"{stamp.isoformat(' ', 'milliseconds')} INFO [main] shop.Server: {row[2]}\n"


def as_log(rows):
    return "".join(map(as_line, rows))
