"""A small seeded run of the calibration benchmark."""

import sys

from harness import SOURCE
from tap import main

sys.path.append(str(SOURCE / "tests" / "bench"))
import calibration  # noqa: E402


def test_false_positives_come_at_the_stated_rate():
    one, short = calibration.settings()[0], calibration.settings()[3]
    for setting in one._replace(events=8000), short._replace(events=12_000, window=20):
        (ours, *_), (without_fit, *_) = calibration.study(setting, True, 200)
        assert 0.04 < ours < min(0.06, without_fit), (setting.name, ours, without_fit)


main()
