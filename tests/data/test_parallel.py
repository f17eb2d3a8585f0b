import os
import time
from functools import partial

import pytest

from data import parallel


def meet(folder, name, other, report):
    """Ends only if the other job is running too."""
    (folder / name).touch()
    while not (folder / other).exists():
        report(0.5)
        time.sleep(0.01)
    report(1)
    return name, os.getpid()


def fail(report):
    raise ValueError("no good")


def test_jobs_run_at_once_and_keep_their_order(tmp_path):
    shares = {}
    jobs = [partial(meet, tmp_path, *names) for names in ("ab", "ba")]
    names, processes = zip(*parallel.run(jobs, 8, shares.__setitem__), strict=True)
    assert names == ("a", "b")
    assert len({*processes, os.getpid()}) == 3
    assert shares == {0: 1, 1: 1}


def test_one_worker_is_this_process(tmp_path):
    shares = {}
    done = parallel.run([partial(meet, tmp_path, "a", "a")], 1, shares.__setitem__)
    assert (done, shares) == ([("a", os.getpid())], {0: 1})


def test_a_failure_stops_the_other_jobs(tmp_path):
    with pytest.raises(ValueError, match="no good"):
        parallel.run([partial(meet, tmp_path, "a", "never"), fail], 2, lambda *_: None)
