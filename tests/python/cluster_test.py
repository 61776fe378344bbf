"""episc.dask, on worker processes that talk over the loopback address."""

import os
import re
import signal
import warnings
from pathlib import Path

import dask.dataframe
import episc.dask
import pandas
from distributed import Client, LocalCluster
from harness import SOURCE, write
from planted import as_csv, make_rows
from tap import equal, main

warnings.simplefilter("ignore", episc.Note)
TIMED = "input csv event=event key=host time=time\nepisode p1 -> p2 within 30s\nepisode n1 -> n3 within 1m"
COUNTED = "window 6\ninput csv event=event key=host\nmodel { p1 = 1/50, p2 = 1/50 }\nepisode p1 -> p2"


def new_client():
    return Client(LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None,
                               worker_dashboard_address="127.0.0.1:0", local_directory=os.getcwd()))


def die_once(part, marker, partition_info=None):
    if partition_info and partition_info["number"] == 4 and not os.path.exists(marker):
        Path(marker).touch()
        os.kill(os.getpid(), signal.SIGKILL)
    return part


def test_a_cluster_equals_one_machine_and_survives_a_killed_worker():
    rows = make_rows(1, 60, bursts=1500)
    frame = pandas.DataFrame(rows, columns=["time", "host", "event"])
    files = [Path(write(f"{n}.csv", as_csv(row for row in rows if int(row[1][1:]) % 3 == n))) for n in range(3)]
    with new_client() as client, client.cluster:
        for number, episodes in enumerate(map(episc.EpisodeSet, (TIMED, COUNTED))):
            marker = os.path.abspath(f"killed{number}")
            parts = dask.dataframe.from_pandas(frame, npartitions=30).map_partitions(die_once, marker, meta=frame[:0])
            wanted = episodes.test(frame)
            equal(episc.dask.test(episodes, parts), wanted)
            assert os.path.exists(marker) and wanted.episodes[0].windows > 50
            equal(episc.dask.test(episodes, files), wanted)


def test_a_cluster_checks_as_one_machine_does():
    keys = [None, "", "\u00e9", "e\u0301", *(f"k{n}" for n in range(20))]
    frame = pandas.DataFrame([(10 * n, key, "ab"[n % 2 * (n < 9)]) for n, key in enumerate(keys)], columns=list("tke"))
    rules = episc.EpisodeSet("input csv event=e key=k time=t\nexpect b after a within 15s")
    with new_client() as client, client.cluster:
        found = episc.dask.check(rules, dask.dataframe.from_pandas(frame, npartitions=6))
        equal(sorted(row.row for row in found), [row.row for row in rules.check(frame)])
        equal(len(found), 16)
        flap = episc.EpisodeSet("input log\nepisode down -> up within 9s")
        rotated = [Path(write(name, f"Mar  1 10:00:0{n} h p: {word}\n")) for n, (name, word)
                   in enumerate([("a.log.1", "down"), ("a.log", "up")])]
        equal(episc.dask.test(flap, rotated).episodes[0].windows, 1)


def test_the_manuals_examples_run():
    scope = {}
    with new_client() as client, client.cluster:
        for block in re.findall(r"```python\n(.*?)```", Path(SOURCE, "docs", "python.md").read_text(), re.DOTALL):
            exec(block, scope)
    equal([row.significant for row in scope["confirmed"].episodes], [True])


if __name__ == "__main__":
    main()
