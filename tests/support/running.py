"""Programs that go on running while a test writes their input."""

import json
import queue
import signal
import subprocess
import threading

from tap import equal

PATIENCE = 60  # seconds; only a failure takes this long


class Running:
    """A program whose lines can be waited for."""

    def __init__(self, *command, **options):
        self.child = subprocess.Popen(command, stdout=-1, stderr=-1, text=True, **options)
        self.lines = queue.Queue()
        threading.Thread(target=lambda: [self.lines.put(line) for line in self.child.stdout], daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.child.kill()

    def line(self):
        return self.lines.get(timeout=PATIENCE)

    def window(self):
        found = json.loads(self.line())
        return found["name"], found["key"], found["start_time"], found["end_time"]

    def interrupt(self):
        self.child.send_signal(signal.SIGINT)
        equal(self.child.wait(PATIENCE), 0)
        return self.child.stderr.read()


def append(text, name="log.csv"):
    with open(name, "a") as file:
        file.write(text)
