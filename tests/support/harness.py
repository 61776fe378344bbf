"""What the command-line tests and the benchmarks share: the built programs, and ways to run them.

meson passes the build folder in EPISC_BUILD, and the compiler and its flags in CC and CFLAGS.
"""

import json
import os
import shlex
import subprocess
from pathlib import Path
from typing import Any

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("EPISC_BUILD", SOURCE / "build")).resolve()
EPISC = BUILD / "compiler" / "episc"
GENERATE = BUILD / "tests" / "generate"
CC = shlex.split(os.environ.get("CC", "cc"))
CFLAGS = shlex.split(os.environ.get("CFLAGS", ""))
INCLUDE = f"-I{SOURCE / 'runtime' / 'include'}"
LINK = [str(BUILD / "runtime" / "libepisc.a"), "-lm", "-pthread"]

Word = str | int | float | Path


def run(
    *words: Word, stdin: str | bytes = b"", status: int | None = 0, **options: Any
) -> subprocess.CompletedProcess[str]:
    """Runs a command, and fails unless it exits with `status`. None takes any."""
    command = [str(word) for word in words]
    data = stdin.encode() if isinstance(stdin, str) else stdin
    done = subprocess.run(command, input=data, capture_output=True, check=False, **options)
    out, errors = done.stdout.decode(errors="surrogateescape"), done.stderr.decode(errors="replace")
    if status is not None and done.returncode != status:
        raise AssertionError(f"{shlex.join(command)} exited with {done.returncode}:\n{errors}")
    return subprocess.CompletedProcess(command, done.returncode, out, errors)


def episc(*words: Word, **options: Any) -> subprocess.CompletedProcess[str]:
    return run(EPISC, *words, **options)


def report(*words: Word, **options: Any) -> Any:
    return json.loads(episc(*words, "--format", "json", **options).stdout)


def write(name: str, content: str | bytes) -> str:
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return name


def build_scanner(set_file: Word, *flags: Word, name: str = "scanner") -> str:
    episc(set_file, "-o", f"{name}.c", *flags)
    run(*CC, *CFLAGS, "-O2", INCLUDE, f"{name}.c", *LINK, "-o", name)
    return f"./{name}"


def generate(kind: str, events: int, seed: int = 1) -> str:
    """Writes one of the paper's synthetic sequences, and returns the file's name."""
    return write(f"{kind}-{events}.txt", run(GENERATE, kind, events, seed).stdout)


def set_text(window: int, model: dict[str, Any], episodes: list[str], *statements: str) -> str:
    lines = [f"window {window}", *statements]
    if model:
        lines += ["model {", *(f"{symbol} = {value}" for symbol, value in model.items()), "}"]
    return "\n".join(lines + [f"episode {episode}" for episode in episodes]) + "\n"


def print_table(heading: list[str], rows: list[list[str]]) -> None:
    """In Markdown, as the docs have it."""
    for row in [heading, ["---"] * len(heading), *rows]:
        print("| " + " | ".join(row) + " |")
    print(flush=True)
