"""Installs the Python package as users do, and runs its tests against the installed copy."""

import os
import sys
import tempfile
from pathlib import Path

from harness import SOURCE, run
from tap import Skip, equal, has, main

# Debian's own, which sees Debian's pandas and meson-python.
PYTHON = "/usr/bin/python3" if os.path.exists("/usr/bin/python3") else sys.executable
HOME = tempfile.TemporaryDirectory()
BIN = Path(HOME.name, "env", "bin")
PIP = [BIN / "python", "-m", "pip", "--disable-pip-version-check"]
ENVIRONMENT = {**os.environ, "PATH": f"{BIN}:{os.environ['PATH']}"}


def need_modules(*names):
    if run(PYTHON, "-c", f"import {', '.join(names)}", status=None).returncode != 0:
        raise Skip(f"needs {', '.join(names)}")


def install():
    need_modules("mesonpy", "pip")
    if not BIN.exists():
        run(PYTHON, "-m", "venv", "--system-site-packages", "--without-pip", BIN.parent)
        run(*PIP, "wheel", "--no-build-isolation", "--no-index", "--no-deps", SOURCE, env=ENVIRONMENT)
        run(*PIP, "install", "--no-index", *Path().glob("episc-*.whl"))


def run_installed(name):
    install()
    output = run(BIN / "python", SOURCE / "tests" / "python" / name, env=ENVIRONMENT, status=None)
    assert output.returncode == 0 and "\nok 1" in output.stdout, output.stdout + output.stderr[-3000:]


def test_a_wheel_brings_the_command_and_the_types():
    install()
    has(run(BIN / "episc", "--version").stdout, "episc ")
    script = "import episc, sys, os; print('pandas' in sys.modules, os.path.exists(episc.__path__[0] + '/py.typed'))"
    equal(run(BIN / "python", "-c", script).stdout, "False True\n")


def test_the_package():
    need_modules("pandas")
    run_installed("package_test.py")


def test_a_cluster():
    need_modules("pandas", "distributed")
    run_installed("cluster_test.py")


main()
