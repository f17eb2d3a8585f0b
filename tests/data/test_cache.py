import threading
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import diskcache
import numpy as np
import pytest

from data import cache
from data.cache.capacity import BusyError, Capacity
from data.cache.stores import DiskStore, Stores


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    stores = Stores(DiskStore(tmp_path, 2**20))
    monkeypatch.setattr(cache, "stores", lambda: stores)
    return tmp_path


def test_a_result_is_kept_by_key_and_code_version(monkeypatch):
    assert [cache.text(key, lambda value=value: value) for key, value in ("a1", "a2", "b3")] == [
        "1",
        "1",
        "3",
    ]
    monkeypatch.setattr(cache, "code_version", lambda *_: "next")
    assert cache.text("a", lambda: "4") == "4"


def test_arrays_come_back_whole():
    @dataclass
    class Pair:
        left: np.ndarray
        right: np.ndarray

    first = cache.arrays("pair", Pair, lambda: Pair(np.eye(3)[:, :2], np.arange(4)))
    np.testing.assert_equal(vars(cache.arrays("pair", Pair, pytest.fail)), vars(first))


def test_identical_requests_compute_once():
    calls = []

    def compute():
        calls.append(time.sleep(0.2))
        return "answer"

    with ThreadPoolExecutor(6) as pool:
        assert set(pool.map(lambda _: cache.text("slow", compute), range(6))) == {"answer"}
    assert len(calls) == 1


def test_a_failure_is_not_kept():
    with pytest.raises(ZeroDivisionError):
        cache.text("key", lambda: 1 / 0)
    assert cache.text("key", lambda: "fine") == "fine"


@pytest.mark.parametrize(
    "damage", [lambda entry: entry[:-1] + b"x", lambda _: b"", lambda _: {"pickled": 1}]
)
def test_a_corrupt_entry_is_computed_again(folder, damage):
    cache.text("key", lambda: "first")
    with diskcache.Cache(folder) as raw:
        [name] = raw
        raw[name] = damage(raw[name])
    assert cache.text("key", lambda: "again") == "again"


def test_a_damaged_database_is_replaced(folder):
    (folder / "cache.db").write_bytes(b"not a database" * 100)
    assert [cache.text("key", lambda value=value: value) for value in "12"] == ["1", "1"]


def test_it_is_bounded(folder):
    for key in range(60):
        cache.text(key, lambda: "x" * 50_000)
    assert sum(path.stat().st_size for path in folder.rglob("*.val")) <= 2**20
    assert cache.text(59, pytest.fail)


def test_beyond_capacity_work_is_refused_and_cached_results_are_not(monkeypatch):
    monkeypatch.setattr(cache, "capacity", Capacity(running=1, admitted=1))
    cache.text("light", lambda: "kept")
    started, finish = threading.Event(), threading.Event()

    def hold():
        started.set()
        finish.wait(30)
        return cache.text("inner", lambda: "nested work keeps its place")

    with ThreadPoolExecutor(1) as pool:
        held = pool.submit(cache.text, "outer", hold)
        started.wait(30)
        with pytest.raises(BusyError):
            cache.text("other", pytest.fail)
        assert cache.text("light", pytest.fail) == "kept"
        finish.set()
        assert held.result() == "nested work keeps its place"


def test_the_code_version_does_not_hang_on_where_the_code_is(tmp_path, monkeypatch):
    source = tmp_path / "prepare" / "models" / "model.py"
    source.parent.mkdir(parents=True)
    monkeypatch.setattr(cache, "_ROOT", tmp_path / "prepare")
    versions = set()
    for text in "12":
        source.write_text(text)
        versions.add(cache.code_version.__wrapped__("models"))
    assert len(versions) == 2
