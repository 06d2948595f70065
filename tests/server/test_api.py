"""The HTTP API of one running service, as its clients use and misuse it."""

import ast
import io
import json
import re
import zipfile
from dataclasses import replace
from pathlib import Path
from urllib.parse import quote, urlsplit

import httpx
import psutil
import pytest

from analysis.model.notes import InputError
from portante.job.schema import Job
from portante.server.cluster.task import Allowance
from portante.server.intake import Caps
from portante.server.routes import router
from portante.server.serve import Settings, serve
from portante.server.web import build_app
from tests.server.harness import TOKEN, Gate, bearer, portante, serving, until
from tests.support import ROOT

LIMITS = ("--workers", 2, "--upload-limit", 1, "--unzipped-limit", 2, "--queue-limit", 3)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("service"), *LIMITS) as server:
        yield server


@pytest.fixture(scope="module")
def tokens(server):
    return {name: portante("token", "add", name, cwd=server.folder).stdout.strip() for name in ("Scuola", "Ponte")}


def stored(server):
    return set((server.data / "checks").iterdir())


def test_an_upload_goes_from_queued_through_its_stages_to_its_files(server, tmp_path):
    gate = Gate(tmp_path / "gate")
    others = [("job", ("a.toml", "[site]")), ("clash_with", ("ducts.ifc", "x")), ("clash_with", ("", ""))]
    key = server.upload(gate.model, "Città 2.ifc", files=others, project=" Via  Roma ", lang="IT", report="pdf,xlsx")
    running = until(lambda: (status := server.status(key))["stage"] and status)
    assert (running["state"], running["message"], running["verdict"]) == ("running", "Solving", None)
    assert server.file(key, "results.json").status_code == 404
    assert server.client.delete(f"api/checks/{key}").status_code == 409
    gate.open()
    done = server.finished(key)
    assert (done["state"], done["verdict"], done["project"]) == ("done", "pass", "Via Roma")
    assert done["files"] == ["Città 2.checked.ifc", "results.json"]
    assert server.file(key, "Città 2.checked.ifc").text == server.file(key, "model.checked.ifc").text == gate.model
    assert ast.literal_eval(server.file(key, "results.json").text) == {
        "job": "[site]", "token": None, "clash_with": ["other.ifc"], "language": "it", "reports": ["pdf", "xlsx"],
        "cut_penetrations": False,
    }  # fmt: skip
    assert server.client.delete(f"api/checks/{key}").status_code == 204
    assert server.client.get(f"api/checks/{key}").status_code == 404
    assert server.data / "checks" / key not in stored(server)


def test_history_is_newest_first_in_pages_and_skips_what_has_no_results(server):
    keys = [server.finished(server.upload(word, project="pages"))["id"] for word in ("pass", "raise", "fail")]
    assert [(check["id"], check["previous"]) for check in server.history("pages")] == [
        (keys[2], keys[0]), (keys[1], keys[0]), (keys[0], None),
    ]  # fmt: skip
    page = server.client.get("api/checks", params={"project": "pages", "before": keys[2], "limit": 1}).json()
    assert [check["id"] for check in page["checks"]] == [keys[1]]
    assert server.client.get(f"api/checks/{keys[0]}/changes").status_code == 409
    assert "/a/path" not in json.dumps(server.status(keys[1]))
    assert "/a/path" in server.log.read_text()


def test_no_route_gives_anything_without_the_projects_token(server, tokens):
    key = server.upload("pass\nsecret-content", "secret-name.ifc", headers=bearer(tokens["Scuola"]))
    assert server.finished(key)["project"] == "Scuola"
    paths = server.client.get("openapi.json").json()["paths"]
    routes = [(method, path.format(id=key, name="model.checked.ifc")) for path in paths for method in paths[path]]
    assert len(routes) >= 8
    hashed = re.search(rb"[0-9a-f]{64}", (server.data / "portante.sqlite").read_bytes())[0].decode()
    strangers = [{}, bearer("wrong"), bearer(hashed), {"Authorization": "Bearer"}, {"Authorization": TOKEN}]
    form = {"files": {"model": "pass"}, "data": {"project": "Scuola"}, "params": {"project": "Scuola"}}
    with httpx.Client(base_url=server.address, trust_env=False, timeout=120) as client:
        for method, path in routes:
            for headers in strangers:
                assert client.request(method, path, headers=headers, **form).status_code == 401, (method, path)
            answer = client.request(method, path, headers=bearer(tokens["Ponte"]), **form)
            assert answer.status_code in (403, 404) or answer.json() == {"projects": ["Ponte"], "any_project": False}
            assert not re.search(f"secret|Scuola|{key}", answer.text)
        own = server.finished(server.upload(headers=bearer(tokens["Ponte"])))["id"]
        for path in (f"api/checks/{own}/changes?since={key}", f"api/checks?before={key}"):
            assert client.get(path, headers=bearer(tokens["Ponte"])).status_code == 404
        assert "secret-content" in client.get(routes[4][1], headers=bearer(tokens["Scuola"])).text


def test_every_route_outside_the_api_is_a_page_that_holds_no_data():
    assert all(route.include_in_schema for route in router.routes)
    others = {getattr(route, "path", "/api") for route in build_app(None).routes}
    pages = {"/", "/report", "/assets", "/docs", "/docs/oauth2-redirect", "/openapi.json", "/static-offline-docs"}
    assert {path for path in others if not path.startswith("/api")} == pages


def test_tokens_are_stored_hashed_and_a_revoked_one_stops_at_once(server):
    token = portante("token", "add", "Breve", cwd=server.folder).stdout.strip()
    assert server.client.get("api/projects", headers=bearer(token)).json()["projects"] == ["Breve"]
    database = (server.data / "portante.sqlite").read_bytes()
    assert token.encode() not in database
    assert TOKEN.encode() not in database
    number = re.search(r"(\d+) +Breve", portante("token", "list", cwd=server.folder).stdout)[1]
    assert portante("token", "revoke", number, cwd=server.folder).returncode == 0
    assert server.client.get("api/projects", headers=bearer(token)).status_code == 401


def test_it_listens_on_loopback_only(server):
    sockets = psutil.Process(server.process.pid).net_connections()
    assert {socket.laddr.ip for socket in sockets} == {"127.0.0.1"}


@pytest.mark.parametrize(
    "name", ["../../escaped.ifc", "..\\..\\escaped.ifc", "{folder}/escaped.ifc", "NUL", "-o", "é" * 400]
)
def test_names_never_become_paths(server, name):
    name = name.format(folder=server.folder)
    key = server.upload(name=name, project="../escaped")
    status = server.finished(key)
    assert server.file(key, quote(status["files"][0])).text == "pass"
    folder = server.data / "checks" / key
    assert {path.name for path in folder.glob("*/*")} == {"model.ifc", "model.checked.ifc", "results.json"}
    assert not list(server.folder.parent.rglob("escaped*.ifc"))
    for sly in ("..%2Finput%2Fmodel.ifc", "..%5Cinput%5Cmodel.ifc", "%2E%2E"):
        assert server.file(key, sly).status_code == 404


def test_a_job_file_has_no_key_for_a_file_or_an_address(server):
    schema = json.dumps(Job.model_json_schema())
    assert not re.search(r'"format": "[\w-]*(path|uri)', schema)
    assert not re.search(r'"(\w+_)?(file|path|folder|url|include|with)s?": \{', schema)
    secret = server.folder / "secret.ifc"
    secret.write_text("top secret")
    job = f"clash_with = {json.dumps(str(secret))}\nwebhook = '{server.address}'"
    model = (ROOT / "samples/shelter.ifc").read_bytes()
    status = server.finished(server.upload(model, files=[("job", ("mine.toml", job))]))
    assert status["state"] == "refused"
    assert re.search("mine.toml.*clash_with", status["message"])
    assert "top secret" not in status["message"]


def test_what_is_not_ifc_is_refused_in_the_readers_language_under_its_own_name(server):
    key = server.upload("%PDF-1.7", "pianta.pdf")
    assert server.finished(key)["state"] == "refused"
    message = server.client.get(f"api/checks/{key}", headers={"Accept-Language": "it-IT"}).json()["message"]
    assert message.startswith("pianta.pdf non è un file IFC")


def test_caps_refuse_clearly_and_store_nothing(server):
    before, bomb = stored(server), io.BytesIO()
    with zipfile.ZipFile(bomb, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.ifc", bytes(3_000_000))
    head = b'--x\r\nContent-Disposition: form-data; name="model"; filename="a"\r\n\r\n'
    chunked = {
        "content": iter([head, *[bytes(100_000)] * 12]),
        "headers": {"Content-Type": "multipart/form-data; boundary=x"},
    }
    for answer, words in (
        (server.post(bytes(1_100_000)), "limit of 1 MB"),
        (server.client.post("api/checks", **chunked), "limit of 1 MB"),
        (server.post(bomb.getvalue()), "Unzipped"),
        (server.post(files=[("clash_with", ("b.zip", bomb.getvalue()))]), "Unzipped"),
    ):
        assert (answer.status_code, words in answer.json()["detail"]) == (413, True)
    assert stored(server) == before


def test_a_full_queue_refuses_until_there_is_room(server, tmp_path):
    gate = Gate(tmp_path / "gate")
    keys = [server.upload(gate.model) for _ in range(3)]
    answer = server.post()
    assert (answer.status_code, answer.headers["Retry-After"]) == (429, "60")
    gate.process(attempt=2)
    assert [server.status(key)["state"] for key in keys] == ["running", "running", "queued"]
    gate.open()
    assert [server.finished(key)["state"] for key in keys] == ["done"] * 3
    server.finished(server.upload())


@pytest.mark.parametrize(
    ("request_", "words"),
    [
        ({"data": {"model": "shelter.ifc"}}, "-F model=@FILE"),
        ({"json": {"model": "x"}}, "Send an IFC file"),
        ({"files": {"model": "pass", "clash-with": "x"}}, 'no field "clash-with"'),
        ({"files": {"model": "pass"}, "data": {"report": "odt"}}, "pdf, docx, xlsx"),
        ({"files": {"model": "pass"}, "data": {"project": "x" * 101}}, "1 to 100"),
        ({"files": [("model", "pass"), ("job", "a"), ("job", "b")]}, "only once"),
        ({"content": "nonsense", "headers": {"Content-Type": "multipart/form-data; boundary=x"}}, "cannot be read"),
    ],
)
def test_a_wrong_form_names_its_cure(server, request_, words):
    answer = server.client.post("api/checks", **request_)
    assert answer.status_code in (400, 422)
    assert words in answer.json()["detail"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, "choose another --port"),
        ({"port": 0}, "Another server"),
        ({"token": "with space"}, "no spaces"),
        ({"watch": Path("nowhere")}, "does not exist"),
    ],
)
def test_a_second_server_is_refused_the_same_port_or_folder_and_wrong_settings(server, changes, words):
    port, limits = urlsplit(server.address).port, (Caps(1, 1, 1), Allowance(1, 1))
    settings = Settings("127.0.0.1", port, server.data, None, 1, *limits, None, None, "en", TOKEN)
    with pytest.raises(InputError, match=words):
        serve(replace(settings, **changes), lambda *_: pytest.fail("it started"))
