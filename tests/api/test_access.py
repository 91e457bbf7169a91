"""Accounts, logins, and keeping foreign pages out."""
import re
import subprocess
from urllib.parse import urljoin

import pytest

from support.daemon import OPENAPI, OVAL, PATIENCE, QUICK, QUICK_FIT, events_of

pytestmark = pytest.mark.sanitized

OPERATIONS = [
    (method.upper(), path, operation)
    for path, item in OPENAPI["paths"].items()
    for method, operation in item.items()
]
ROLES = ("anonymous", "member", "owner", "admin")

# The least role that may use each route. All others need a member.
LEAST = {
    **dict.fromkeys(
        ["getSession", "logIn", "logOut", "listPresets", "getSchema", "getOpenapi", "getHealth"], "anonymous"
    ),
    **{
        verb + kind: "owner"
        for verb in ("change", "delete", "cancel", "retry")
        for kind in ("Job", "Fit", "Sweep", "Analysis", "Diagram")
    },
    "rotateToken": "owner",
    **dict.fromkeys(["listUsers", "addUser", "removeUser"], "admin"),
}


@pytest.mark.parametrize("role", ROLES)
def test_every_route_against_every_role(idle, role):
    tokens = {
        "anonymous": "",
        "member": idle.add_user("member"),
        "owner": idle.add_user("owner"),
        "admin": idle.add_user("admin", "--admin"),
    }
    idle.add_user("leaver")
    idle.token = tokens["owner"]
    finished = idle.start().submit(wait=PATIENCE)["id"]
    uploads = {
        "fits": (f"{QUICK_FIT}&group=name&file=cell1", OVAL),
        "tracks": ("", "id,t,x,y\n1,0,0,0\n1,1,1,1\n"),
        "diagrams": ("vary=model.e:0:0.1&runs=0", '{"preset": "crescent", "numerics": {"spacing": 0.16}}'),
    }

    def upload(kind, wait=0):
        return idle.request(
            "POST", f"{kind}?{uploads[kind][0]}&wait={wait}", 201, data=uploads[kind][1]
        ).json()["id"]

    done = {kind: upload(kind, PATIENCE) for kind in uploads}
    study = {"base": QUICK, "vary": {"model.e": [1]}}
    swept = idle.request("POST", f"sweeps?wait={PATIENCE}", json=study).json()
    idle.stop()
    idle.start(workers=0)
    bodies = {
        "logIn": {"token": tokens["member"]},
        "addUser": {"name": "newcomer"},
        "extendJob": {"end": 1},
        "previewSpec": QUICK,
        "submitSweep": study,
        "validateSweep": study,
    }
    for method, template, operation in sorted(
        OPERATIONS, key=lambda item: item[2]["operationId"] == "rotateToken"
    ):
        name = operation["operationId"]
        least = LEAST.get(name, "member")
        assert operation["x-audience"] == {"anonymous": "anyone", "member": "members", "admin": "admins"}.get(
            least, least
        )
        id = job = idle.submit()["id"] if least == "owner" else finished
        if "/sweeps/" in template:
            made = swept if "/tracks" in template else idle.request("POST", "sweeps", json=study).json()
            id, job = made["id"], made["jobs"][0]
        kind = next((own for own in uploads if template.startswith(f"/api/v1/{own}")), "jobs")
        if kind in uploads:
            id = job = upload(kind) if least == "owner" else done[kind]
        if name.startswith("retry") and name != "retrySweep":
            idle.request("POST", f"{kind}/{id}/cancel")
        before = idle.get(f"{kind}/{job}").json()
        path = template.format(
            id=id,
            frame="latest",
            row=1,
            figure="diagram" if kind == "diagrams" else "msd",
            table="states" if kind == "diagrams" else "msd",
            name="leaver" if name == "removeUser" else "owner",
        )
        is_upload = "multipart/form-data" in operation.get("requestBody", {}).get("content", {})
        body = (
            {"data": uploads.get(kind, uploads["fits"])[1]} if is_upload else {"json": bodies.get(name, {})}
        )
        with idle.request(method, path, token=tokens[role], stream=True, **body) as reply:
            if ROLES.index(role) >= ROLES.index(least):
                assert reply.ok, name
            else:
                assert reply.status_code == (401 if role == "anonymous" else 403), name
                assert idle.get(f"{kind}/{job}").json() == before


def test_accounts_change_while_the_server_runs(daemon):
    old = daemon.submit(wait=PATIENCE)["id"]
    daemon.request("POST", "users", 409, json={"name": "first"})
    token = daemon.add_user("ada")
    daemon.add_user("ben")
    assert "keratod user add" in daemon.get("jobs", 401).json()["detail"]
    assert daemon.submit(token=token)["owner"] == "ada"
    daemon.request("DELETE", f"jobs/{old}", 403, token=token)
    assert re.match(r"ada +member", daemon.command("user", "list").stdout)
    assert (
        "already" in daemon.command("user", "add", "Ada").stderr
        and daemon.command("user", "add", "a b").returncode == 2
    )
    fresh = daemon.command("user", "rotate", "ada").stdout.strip()
    daemon.get("jobs", 401, token=token)
    with daemon.get("events", token=fresh, stream=True) as stream:
        daemon.command("user", "remove", "ada")
        daemon.get("jobs", 401, token=fresh)
        assert all(kind == "job" for kind, _, _ in events_of(stream))  # and the stream ends
    stored = b"".join(path.read_bytes() for path in [daemon.log, *daemon.data.rglob("*")] if path.is_file())
    assert token.encode() not in stored and fresh.encode() not in stored


def test_a_damaged_accounts_file_lets_nobody_in(idle):
    idle.add_user("ada")
    idle.start()
    (idle.data / "accounts.json").write_text("")
    assert "accounts.json is damaged" in idle.get("jobs", 500).json()["detail"]


def test_a_browser_logs_in_with_a_cookie(idle):
    token = idle.add_user("ada")
    idle.start().request("POST", "session", 401, json={"token": "wrong"})
    first, second = (
        idle.request("POST", "session", 200, json={"token": token}).headers["Set-Cookie"] for _ in range(2)
    )
    assert "HttpOnly" in first and "SameSite=Lax" in first and token not in first
    first, second = ({"Cookie": cookie.split(";")[0]} for cookie in (first, second))
    idle.stop()
    assert idle.start().get("session", headers=first).json() == {
        "accounts": True,
        "user": "ada",
        "admin": False,
    }
    idle.request("DELETE", "session", 204, headers=first)
    idle.get("jobs", 401, headers=first)
    idle.get("jobs", headers=second)
    idle.command("user", "rotate", "ada")
    idle.get("jobs", 401, headers=second)


@pytest.mark.parametrize("with_accounts", [False, True])
def test_a_foreign_page_cannot_act(idle, with_accounts):
    idle.token = idle.add_user("ada") if with_accounts else None
    idle.start(workers=0)
    for headers in (
        {"Origin": "https://foreign.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Sec-Fetch-Site": "cross-site"},
        {"Host": "foreign.example", "Origin": "http://foreign.example"},
        {"Host": "localhost.foreign.example"},
    ):
        idle.request("POST", "jobs", 403, json=QUICK, headers=headers)
    idle.get("jobs", 403, headers={"Host": "foreign.example:8080"})
    assert idle.ids() == []
    idle.submit(headers={"Origin": idle.url, "Sec-Fetch-Site": "same-origin"})
    idle.submit(
        headers={"Host": "localhost:9000", "Origin": "http://localhost:9000"}
    )  # as through an SSH tunnel
    assert "frame-ancestors 'none'" in idle.get("/").headers["Content-Security-Policy"]


def test_other_machines_are_let_in_only_with_accounts(idle):
    refusal = idle.command("--listen", "0.0.0.0:0")
    assert refusal.returncode == 2 and "keratod user add NAME --admin" in refusal.stderr
    assert (
        idle.configure(server={"public_url": "https://lab.example/"})
        .command("--listen", "127.0.0.1:0")
        .returncode
        == 2
    )


def test_behind_a_proxy_under_a_sub_path(idle):
    idle.token = idle.configure(
        server={"public_url": "https://Lab.example/kerato/", "hosts": "alias.example"}
    ).add_user("ada")
    idle.start(workers=0)
    browser = {"Host": "lab.example", "Origin": "https://lab.example"}
    for path in ("/kerato/api/v1/jobs", "/api/v1/jobs"):
        reply = idle.request("POST", path, 201, json=QUICK, headers=browser)
        assert (
            reply.headers["Location"]
            == reply.json()["links"]["self"]
            == f"/kerato/api/v1/jobs/{reply.json()['id']}"
        )
    assert idle.get("/kerato", 308).headers["Location"] == "/kerato/"
    assert not re.search(r'(src|href)="/', idle.get("/kerato/", headers={"Host": "alias.example"}).text)
    cookie = idle.request("POST", "session", 200, json={"token": idle.token}, headers=browser).headers[
        "Set-Cookie"
    ]
    assert "Path=/kerato/" in cookie and "Secure" in cookie
    logged_in = {**browser, "Cookie": cookie.split(";")[0]}
    assert idle.get("/kerato/api/v1/session", token="", headers=logged_in).json()["user"] == "ada"
    idle.request("POST", "/kerato/api/v1/jobs", 201, token="", json=QUICK, headers=logged_in)
    assert (
        "Path=/kerato/"
        in idle.request("DELETE", "/kerato/api/v1/session", 204, token="", headers=logged_in).headers[
            "Set-Cookie"
        ]
    )
    idle.get("/kerato/api/v1/jobs", 401, token="", headers=logged_in)
    assert_manual_stays_under(idle, "/kerato/")
    idle.command("user", "remove", "ada")
    idle.get("jobs", 401)


def assert_manual_stays_under(daemon, prefix):
    reply = daemon.get(f"{prefix}manual", None)
    page = urljoin(f"{prefix}manual", reply.headers.get("Location", ""))
    links = {
        urljoin(page, link) for link in re.findall(r'(?:src|href)="([^"#:]+)["#]', daemon.get(page).text)
    }
    assert page.startswith(prefix) and len(links) > 10
    for link in links:
        assert link.startswith(prefix) and daemon.get(link, None).status_code < 400, link


def test_tls_from_a_certificate_and_key(idle):
    subprocess.run(
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test "
        "-addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out chain.pem".split(),
        cwd=idle.data,
        check=True,
        capture_output=True,
    )
    idle.configure(server={"tls_certificate": "chain.pem", "tls_key": "chain.pem"})
    assert "matching pair" in idle.command("--listen", "127.0.0.1:0").stderr
    idle.configure(server={"tls_certificate": "chain.pem", "tls_key": "key.pem"}).start()
    idle.verify = str(idle.data / "chain.pem")
    id = idle.submit(wait=PATIENCE, headers={"Origin": idle.url})["id"]
    assert idle.url.startswith("https:") and idle.get(f"jobs/{id}/track.csv").text.startswith("t,x,y")


def test_names_and_tags_stay_text(daemon):
    name = "=1+1\"\r\nSet-Cookie: a=b; <img src=x> '); DROP TABLE jobs; $(id) ../ 🦠"
    job = daemon.submit({**QUICK, "name": name, "tags": [name[:64]]}, wait=PATIENCE)
    assert (
        daemon.get("jobs", params={"tag": name[:64]}).json()["jobs"][0]["name"] == job["spec"]["name"] == name
    )
    for file in ("track.csv", "outlines.csv", "log", "frames/0.svg", "overview.svg"):
        reply = daemon.get(f"jobs/{job['id']}/{file}")
        assert "1+1" not in str(reply.headers) and "DROP TABLE" not in reply.text
    assert "DROP TABLE" not in daemon.log.read_text()
