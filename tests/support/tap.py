"""TAP 13 for the command-line tests. Each `test_` function runs in an empty folder of its own."""

import math
import os
import shutil
import sys
import tempfile
import traceback


class Skip(Exception):
    pass


def need(*programs):
    for program in programs:
        if not shutil.which(program):
            raise Skip(f"needs {program}")


def equal(found, wanted, case=""):
    assert found == wanted, f"{case}\nfound:  {found!r:.2000}\nwanted: {wanted!r:.2000}"


def close(found, wanted, tolerance=1e-9):
    assert math.isclose(found, wanted, rel_tol=tolerance), f"found {found}, wanted {wanted}"


def has(text, *parts):
    for part in parts:
        assert part in text, f"{part!r} is not in:\n{text[:3000]}"


def run_one(test):
    """Returns whether it passed, and what to say after its name."""
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        try:
            test()
        except Skip as reason:
            return True, f" # SKIP {reason}"
        except Exception:
            return False, "".join(f"\n# {line}" for line in traceback.format_exc().splitlines())
        finally:
            os.chdir("/")
    return True, ""


def main():
    """Arguments pick the tests whose names hold them."""
    found = vars(sys.modules["__main__"]).items()
    tests = [(name[5:], test) for name, test in found if name.startswith("test_")]
    tests = [(name, test) for name, test in tests if all(word in name for word in sys.argv[1:])]
    print(f"TAP version 13\n1..{len(tests)}", flush=True)
    failed = not tests
    for number, (name, test) in enumerate(tests, 1):
        passed, remark = run_one(test)
        failed |= not passed
        line = f"{'ok' if passed else 'not ok'} {number} - {name}{remark}"
        print(line.encode(errors="replace").decode(), flush=True)
    sys.exit(failed)
