import shutil
import sqlite3
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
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


def scramble_all_but_the_settings(path):
    with closing(sqlite3.connect(path)) as database:
        [[size]] = database.execute("PRAGMA page_size")
        pages = database.execute("SELECT rootpage FROM sqlite_master WHERE tbl_name = 'Cache'")
        starts = [(page - 1) * size for [page] in pages if page]
    with path.open("r+b") as file:
        for start in starts:
            file.seek(start)
            file.write(b"\xff" * size)


def spoil_a_setting(path):
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("UPDATE Settings SET value = 'nonsense' WHERE key = 'eviction_policy'")


@pytest.mark.parametrize(
    "damage",
    [
        scramble_all_but_the_settings,
        spoil_a_setting,
        lambda path: path.write_bytes(path.read_bytes()[:5000]),
        lambda path: shutil.rmtree(path.parent),
    ],
)
def test_damage_deep_in_the_database_heals_for_every_worker(tmp_path, damage):
    one, other = (DiskStore(tmp_path / "results", 2**20) for _ in range(2))
    one.put("old", b"1")
    one.close()
    damage(tmp_path / "results" / "cache.db")
    one.put("new", b"2")
    assert (other.get("new"), other.get("old")) == (b"2", None)


def test_a_worker_follows_a_database_that_another_has_replaced(tmp_path):
    one, other = (DiskStore(tmp_path / "results", 2**20) for _ in range(2))
    one.put("old", b"1")
    shutil.rmtree(tmp_path / "results")
    other.put("new", b"2")
    assert one.get("new") == b"2"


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


def test_a_request_keeps_its_place_from_one_result_to_the_next(monkeypatch):
    monkeypatch.setattr(cache, "capacity", Capacity(running=1, admitted=1))
    with ThreadPoolExecutor(1) as pool:
        with cache.one_turn():
            assert cache.text("top", lambda: "1") == "1"
            with pytest.raises(BusyError):
                pool.submit(cache.text, "other", pytest.fail).result()
            assert cache.text("detail", lambda: "2") == "2"
        assert pool.submit(cache.text, "other", lambda: "3").result() == "3"


def test_the_code_version_does_not_hang_on_where_the_code_is(tmp_path, monkeypatch):
    source = tmp_path / "prepare" / "models" / "model.py"
    source.parent.mkdir(parents=True)
    monkeypatch.setattr(cache, "_ROOT", tmp_path / "prepare")
    versions = set()
    for text in "12":
        source.write_text(text)
        versions.add(cache.code_version.__wrapped__("models"))
    assert len(versions) == 2
