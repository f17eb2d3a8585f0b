"""Real servers, on loopback."""

import os
import shutil
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest
import redis

from benchmarks.server import SERVE, free_port, running, session
from tests.helpers import eventually, need, world

GUNICORN = (sys.executable, "-m", "gunicorn", "--bind", "127.0.0.1:{port}", "app:server")
linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def get(server, path):
    return session().get(server.url + path, timeout=60)


@linux
def test_gunicorn_under_threads_and_after_a_kill(client):
    routes = [f"/csv/scenario.csv?efficacy=0.{number}" for number in range(41, 47)]
    with running(GUNICORN) as server, ThreadPoolExecutor(6) as pool:
        assert list(pool.map(lambda route: get(server, route).text, routes)) == [
            client.get(route).text for route in routes
        ]
        before = set(server.workers())
        os.kill(min(before), signal.SIGKILL)
        eventually(lambda: set(server.workers()) - before)
        assert [get(server, f"{route}5").status_code for route in routes] == [200] * 6


def test_waitress_under_a_prefix(client):
    with running((*SERVE, "--server", "waitress"), URL_PREFIX="/health/vax") as server:
        expected = client.get("/csv/scenario.csv").text
        assert [
            get(server, f"{prefix}/csv/scenario.csv").text for prefix in ("", "/health/vax")
        ] == [expected] * 2
        assert get(server, "/health/vax").url.endswith("/health/vax/")


def test_start_up_does_not_wait_for_the_refresh_which_runs_once(files):
    release = threading.Event()
    files.respond = lambda handler: (release.wait(60), handler.send(world()))
    with running(GUNICORN, REFRESH="on", SOURCE=files.url) as server:
        eventually(lambda: files.requests)
        assert get(server, "/csv/scoreboard.csv?country=FRA").status_code == 400
        release.set()
        eventually(lambda: "2 countries" in server.log.read_text())
        assert [get(server, "/csv/scoreboard.csv?country=FRA").status_code for _ in range(8)] == [
            200
        ] * 8
    assert len(files.requests) == 1


@pytest.fixture
def redis_server(tmp_path):
    program, port = need(shutil.which("redis-server"), "redis-server"), free_port()
    with subprocess.Popen(
        [program, "--bind", "127.0.0.1", "--port", str(port), "--save", ""],
        cwd=tmp_path,
        stdout=subprocess.DEVNULL,
    ) as process:
        store = redis.Redis("127.0.0.1", port)

        def up():
            with suppress(redis.ConnectionError):
                return store.ping()

        try:
            eventually(up)
            yield process, store, f"redis://127.0.0.1:{port}"
        finally:
            process.kill()


def test_two_replicas_share_redis_and_outlive_it(client, redis_server):
    process, store, url = redis_server
    route = "/csv/scenario.csv?efficacy=0.37"
    expected = client.get(route).text
    with running(REDIS_URL=url, CACHE_MB="4") as one, running(REDIS_URL=url, CACHE_MB="4") as two:
        store.flushall()
        with ThreadPoolExecutor(6) as pool:
            assert set(pool.map(lambda server: get(server, route).text, [one, two] * 3)) == {
                expected
            }
        assert store.llen("vaxboard:order") == 2  # one simulation and one table were ever stored

        for name in store.keys("vaxboard:result:*"):
            store.setrange(name, 60, "damage")
        assert [get(server, route).text for server in (one, two)] == [expected] * 2

        for number in range(8):
            get(one, f"{route}{number}1")
        assert 0 < sum(map(store.strlen, store.keys("vaxboard:result:*"))) <= 4 * 2**20

        process.kill()
        assert [get(server, route).text for server in (one, two)] == [expected] * 2
        assert "RedisStore" in one.log.read_text()
