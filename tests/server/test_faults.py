"""No accepted upload is lost, and no fault of one check stops another."""

import psutil
import pytest
from distributed.security import Security

from analysis.model.notes import InputError
from portante.server.cluster import pool
from tests.server.harness import Cluster, Gate, serving, until


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("faults"), "--workers", 2, "--memory-limit", 200) as server:
        yield server


def test_a_file_that_crashes_the_engine_or_eats_memory_stops_no_other(server, tmp_path):
    gate = Gate(tmp_path / "gate")
    beside, crash, hog, after = (server.upload(model) for model in (gate.model, "crash", "hog", "pass"))
    assert server.finished(after)["state"] == "done"
    assert "stopped without a result" in server.finished(crash)["message"]
    assert "memory limit of 200 MB" in server.finished(hog)["message"]
    assert [server.status(key)["state"] for key in (beside, crash, hog)] == ["running", "error", "error"]
    assert (server.data / "checks" / crash / "input/model.ifc").read_text() == "crash"
    gate.open()
    assert server.finished(beside)["state"] == "done"


def test_a_check_whose_process_is_killed_runs_again(server, tmp_path):
    gate = Gate(tmp_path / "gate")
    key = server.upload(gate.model)
    psutil.Process(gate.process()).kill()
    gate.process(attempt=2)
    gate.open()
    assert server.finished(key)["state"] == "done"


@pytest.mark.skipif(not hasattr(psutil, "RLIMIT_FSIZE"), reason="another process's file size is limited only on Linux")
def test_when_nothing_more_can_be_written_uploads_are_refused_and_accepted_ones_wait(server, tmp_path):
    def leave_room_for(size):
        psutil.Process(server.process.pid).rlimit(psutil.RLIMIT_FSIZE, (size, psutil.RLIM_INFINITY))

    gate = Gate(tmp_path / "gate")
    running = server.upload(gate.model)
    gate.process()
    before = set((server.data / "checks").iterdir())
    leave_room_for(0)
    gate.open()
    for size in (10, 2_000_000):
        assert server.post(bytes(size)).status_code == 507
    assert set((server.data / "checks").iterdir()) == before
    until(lambda: "disk is full" in (server.status(running)["message"] or ""))
    leave_room_for(1_000_000)
    large, small = server.upload("large"), server.upload("pass")
    assert [server.finished(key)["state"] for key in (running, small)] == ["done", "done"]
    until(lambda: "disk is full" in (server.status(large)["message"] or ""))
    leave_room_for(psutil.RLIM_INFINITY)
    assert server.finished(large)["state"] == "done"
    assert len(server.file(large, "model.checked.ifc").content) == 2_500_000


def test_a_server_that_is_killed_takes_up_where_it_was(tmp_path):
    gate = Gate(tmp_path / "gate")
    with serving(tmp_path, "--workers", 1) as server:
        done = server.finished(server.upload("fail"))["id"]
        running, queued = server.upload(gate.model), server.upload()
        orphan = gate.process()
        server.process.kill()
        until(lambda: has_ended(orphan), seconds=60)
    half_taken = server.data / "checks" / ("0" * 32)
    half_taken.mkdir()
    half_taken.with_suffix(".incoming").touch()
    gate.open()
    with serving(tmp_path, "--time-limit", 6) as server:
        assert [server.finished(key)["verdict"] for key in (done, running, queued)] == ["fail", "pass", "pass"]
        assert {path.name for path in half_taken.parent.iterdir()} == {done, running, queued}
        slow = Gate(tmp_path / "slow")
        key = server.upload(slow.model)
        assert "time limit of 6 s" in server.finished(key)["message"]
        assert has_ended(slow.process())
        slow.open()
        assert server.client.post(f"api/checks/{key}/retry").status_code == 202
        assert server.finished(key)["state"] == "done"
        last = Gate(tmp_path / "last")
        server.upload(last.model)
        last.process()
    assert server.process.returncode == 0
    assert "Traceback" not in server.log.read_text()
    until(lambda: has_ended(last.process()), seconds=60)


def tls_variables(folder):
    keys, variables = Security.temporary(), {"DASK_DISTRIBUTED__COMM__REQUIRE_ENCRYPTION": "True"}
    (folder / "cert.pem").write_text(keys.tls_ca_file)
    (folder / "key.pem").write_text(keys.tls_client_key)
    names = {"CA_FILE": "cert.pem"}
    for role in ("SCHEDULER", "WORKER", "CLIENT"):
        names |= {f"{role}__CERT": "cert.pem", f"{role}__KEY": "key.pem"}
    return variables | {f"DASK_DISTRIBUTED__COMM__TLS__{name}": str(folder / file) for name, file in names.items()}


def test_on_a_tls_cluster_a_killed_worker_or_scheduler_loses_nothing(tmp_path, monkeypatch):
    keys, first, second = tls_variables(tmp_path), Gate(tmp_path / "first"), Gate(tmp_path / "second")
    with (
        Cluster(tmp_path, "tls", **keys) as cluster,
        serving(tmp_path, "--scheduler", cluster.address, **keys) as server,
    ):
        key, behind = server.upload(first.model), server.upload()
        assert server.status(key)["state"] == "queued"
        cluster.add_worker()
        orphan = first.process()
        assert psutil.Process(orphan).cwd().startswith(str(tmp_path / "worker-0"))
        cluster.workers[0].kill()
        until(lambda: has_ended(orphan), seconds=60)
        first.open()
        cluster.add_worker()
        assert [server.finished(one)["state"] for one in (key, behind)] == ["done", "done"]

        key = server.upload(second.model)
        second.process()
        cluster.scheduler.kill()
        meanwhile = server.upload()
        cluster.start_scheduler(cluster.address.rpartition(":")[2])
        second.open()
        cluster.add_worker()
        assert [server.finished(one)["state"] for one in (key, meanwhile)] == ["done", "done"]

        monkeypatch.setattr(pool, "_CONNECT_SECONDS", 1)
        with pytest.raises(InputError, match="No Dask scheduler answers"), pool.Pool(cluster.address, 1):
            pytest.fail("a client with no keys got in")
