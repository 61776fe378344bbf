"""Plants one fault at a time in some source files, and reports how many the tests catch.

    python3 tests/mutate.py COUNT TEST[,TEST...] FILE...

It edits the files in place and puts them back, so commit first. It is too slow for CI.
"""

import random
import re
import subprocess
import sys
from pathlib import Path

SWAPS = [
    (" < ", " <= "),
    (" > ", " >= "),
    (" <= ", " < "),
    (" >= ", " > "),
    (" == ", " != "),
    (" && ", " || "),
    (" + 1", " + 2"),
    (" - 1", ""),
]


def list_faults(paths: list[str]) -> list[tuple[Path, int, str, str]]:
    faults = []
    for path in map(Path, paths):
        code = re.sub(r'/\*.*?\*/|"(?:\\.|[^"\\\n])*"', lambda found: "_" * len(found[0]), path.read_text(), flags=re.S)
        faults += [(path, found.start(), old, new) for old, new in SWAPS for found in re.finditer(re.escape(old), code)]
    return faults


def is_caught(tests: list[str]) -> bool:
    command = ["meson", "test", "-C", "build", "--timeout-multiplier", "0.1", *tests]
    return subprocess.run(command, capture_output=True).returncode != 0


def main() -> None:
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    tests = sys.argv[2].split(",")
    if is_caught(tests):
        sys.exit("the tests fail with no fault")
    chosen = random.Random(1).sample(list_faults(sys.argv[3:]), int(sys.argv[1]))
    caught = 0
    for path, at, old, new in chosen:
        text = path.read_text()
        try:
            path.write_text(text[:at] + text[at:].replace(old, new, 1))
            if is_caught(tests):
                caught += 1
            else:
                print(
                    f"{path}:{text.count(chr(10), 0, at) + 1}: '{old.strip()}' as '{new.strip()}' survives", flush=True
                )
        finally:
            path.write_text(text)
    print(f"{caught} of {len(chosen)} caught")


main()
