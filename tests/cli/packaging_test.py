"""A user's project builds by each route, in a clean folder."""

import os
import shutil
from pathlib import Path

from harness import CC, SOURCE, build_scanner, episc, run, write
from tap import equal, has, main, need

EXAMPLES = SOURCE / "examples"
OUTAGE = EXAMPLES / "scanner" / "outage.ep"
GIT = ["git", "-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false"]
NO_INPUT_LIBRARIES = [f"-D{name}=disabled" for name in "csv jsonl xes gzip text stem encoding".split()]


def make_repository():
    """Of the sources as they stand, committed or not."""
    shutil.copytree(SOURCE, "episc", ignore=shutil.ignore_patterns(".git", "build", "build-*"))
    run("git", "init", "-b", "main", "episc")
    run("git", "add", ".", cwd="episc")
    run(*GIT, "commit", "-m", "Snapshot", cwd="episc")
    return Path("episc").resolve()


def check_scanner(scanner):
    data = episc("simulate", OUTAGE, "-n", 20_000).stdout
    equal(
        run(scanner, "--format", "json", stdin=data).stdout,
        episc("test", OUTAGE, "--format", "json", stdin=data).stdout,
    )


def install_from_tarball():
    repository = make_repository()
    run("meson", "setup", "dist", repository)
    run("meson", "dist", "-C", "dist", "--no-tests", "--formats", "gztar")
    shutil.unpack_archive(next(Path("dist/meson-dist").glob("*.tar.gz")), "unpacked")
    shutil.rmtree(repository)
    prefix = Path("prefix").resolve()
    flags = [f"--prefix={prefix}", "--libdir=lib", "-Dtests=disabled", "-Doptimization=0", "--werror"]
    run("meson", "setup", "build", next(Path("unpacked").iterdir()), *flags, *NO_INPUT_LIBRARIES)
    run("meson", "install", "-C", "build")
    shutil.rmtree("build")
    shutil.rmtree("unpacked")
    return prefix


def test_a_tarball_installs_and_serves_meson_cmake_and_plain_cc():
    need("git", "meson", "cmake", "pkg-config")
    prefix = install_from_tarball()
    for name in "man/man1/episc.1", "man/man5/episc-language.5", "bash-completion/completions/episc":
        assert (prefix / "share" / name).is_file(), name
    has(run(prefix / "bin/episc", "events", write("log.csv", "event\na\n"), status=1).stderr, "install libcsv-dev")
    user = {
        "env": {
            **os.environ,
            "PATH": f"{prefix}/bin:{os.environ['PATH']}",
            "PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig",
        }
    }

    for example in "scanner", "monitor":
        run("meson", "setup", example, EXAMPLES / example, **user)
        run("meson", "compile", "-C", example, **user)
    check_scanner("scanner/scanner")
    has(run("monitor/monitor", stdin="login failed\nlogin ok\npassword changed\n").stdout, "takeover")

    run("cmake", "-S", EXAMPLES / "scanner", "-B", "cmake", **user)
    run("cmake", "--build", "cmake", **user)
    check_scanner("cmake/scanner")

    run("sh", "-c", f'episc "$0" -o x.c && {" ".join(CC)} x.c $(pkg-config --cflags --libs episc) -o x', OUTAGE, **user)
    check_scanner("./x")

    run(
        "sh",
        "-c",
        f'{" ".join(CC)} "$0" $(pkg-config --cflags --libs episc-compiler) -pthread -o client',
        SOURCE / "tests/library/client.c",
        **user,
    )
    printed = run(
        "./client", "log.csv", "log.csv", "a", "b", "c", status=1, env={"LD_LIBRARY_PATH": f"{prefix}/lib"}
    ).stdout
    has(printed, "error 1: this episc was built without CSV input")


def test_the_same_recipe_works_with_a_subproject():
    need("git", "meson")
    repository = make_repository()
    shutil.copytree(EXAMPLES / "scanner", "project")
    os.mkdir("project/subprojects")
    wrap = f"[wrap-git]\nurl = {repository.as_uri()}\nrevision = main\n\n"
    write("project/subprojects/episc.wrap", wrap + "[provide]\ndependency_names = episc\nprogram_names = episc\n")
    run("meson", "setup", "build", "project", "--wrap-mode=forcefallback", "-Doptimization=0")
    run("meson", "compile", "-C", "build")
    check_scanner("build/scanner")
    built = {path.name for path in Path("build/subprojects/episc").iterdir()}
    equal(built & {"compiler", "tests", "examples"}, {"compiler"})


def test_shards_under_gnu_parallel():
    need("parallel")
    scanner = build_scanner(OUTAGE)
    episc("simulate", OUTAGE, "-n", 200_000, "-o", "big log.txt")
    merged = run(EXAMPLES / "shards" / "run", 5, scanner, "big log.txt", env={**os.environ, "HOME": os.getcwd()})
    equal(merged.stdout, run(scanner, "big log.txt").stdout)


main()
