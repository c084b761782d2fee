"""Whatever goes wrong, no job is paid for twice, no answer is lost, and no token leaks."""

import json
import shutil
import subprocess
import urllib.error
import urllib.request

import pytest
from conftest import COMMAND, ROOT

TEXT = "binary a, b\nmaximize 2 * a + 1.5 * b - 4 * a * b"
# Each provider's solver, its submission and its poll.
ROUTES = {
    "dwave": ("hybrid", "POST .*/problems/$", "GET .*/problems/$"),
    "qci": ("dirac-3", "POST .*/jobs$", "GET .*/status$"),
    "azure": ("ionq.simulator", "PUT .*/jobs/", "GET .*/jobs/"),
    "iqm": ("ladder", "POST .*/circuit$", "GET .*/jobs/[^/]+$"),
    "pasqal": ("EMU_FREE", "POST .*/batches$", "GET .*/status$"),
}
each = pytest.mark.parametrize("provider", ROUTES)


def submit(user, provider, *flags, code=0):
    return user.submit(TEXT, provider, ROUTES[provider][0], *flags, code=code)


@each
def test_haste_and_outages_are_waited_out(user, mock, provider):
    _, submission, poll = ROUTES[provider]
    haste = {"status": 429, "headers": {"Retry-After": "0.7"}}
    mock.faults = [[submission, haste], [poll, {"status": 503}], [poll, "drop"]]
    assert submit(user, provider)["objective"] == 2
    assert (len(mock.jobs()), mock.faults) == (1, []) and "again in 0.7 s" in user.messages


@each
@pytest.mark.parametrize(
    "fault", ["drop", {"status": 502, "after": True}, {"body": b"{", "after": True}]
)
def test_a_submission_whose_fate_is_unknown_is_not_sent_again(user, mock, provider, fault):
    mock.faults = [[ROUTES[provider][1], fault]]
    if provider in ("dwave", "azure"):
        assert submit(user, provider)["objective"] == 2
    else:
        assert "not sent again" in submit(user, provider, code=1)
        assert "unknown whether" in user.run("jobs resume", code=1)
    assert len(mock.jobs()) == len(user.run("jobs --json")) == 1


@each
def test_a_killed_command_is_resumed_and_a_job_is_cancelled(user, mock, provider, tmp_path):
    mock.holds, model = True, tmp_path / "model.anl"
    model.write_text(TEXT)
    command = [COMMAND, "submit", model, "--provider", provider, "--solver", ROUTES[provider][0]]
    with subprocess.Popen(
        command, env=user.environment, stderr=subprocess.PIPE, text=True
    ) as child:
        assert any("The job is" in line for line in child.stderr)
        child.kill()
    model.unlink()
    assert "still" in user.run("jobs fetch", code=1)
    kept, dropped = user.run("jobs --json")[0]["key"], submit(user, provider, "--no-wait")["key"]
    user.run(f"jobs cancel {dropped[:8]}")
    mock.holds = False
    assert user.run(f"jobs resume {kept} --json")["assignment"] == {"a": 1, "b": 0}
    assert [job["stage"] for job in user.run("jobs --json")].count("cancelled") == 1
    mock.log.clear()
    assert user.run(f"jobs fetch {kept} --json")["objective"] == 2
    assert (len(mock.jobs()), mock.log) == (2, [])


@each
def test_a_dry_run_shows_the_requests_and_makes_no_job(user, mock, provider):
    requests = submit(user, provider, "--dry-run")["requests"]
    assert "[hidden]" in json.dumps(requests[-1]["headers"]) and requests[-1]["json"]
    assert all(line.startswith("GET") or "access-tokens" in line for line, _, _ in mock.log)
    assert user.run("jobs --json") == []


@each
def test_each_failure_says_what_to_do(user, mock, provider):
    _, submission, poll = ROUTES[provider]
    away = {"status": 307, "headers": {"Location": f"{mock.storage}/elsewhere"}}
    for pattern, fault, advice in [
        (submission, {"status": 401, "body": f"{mock.token} is wrong"}, "copy a new one"),
        (submission, {"status": 403, "body": {"message": "Quota exceeded"}}, "used up"),
        (submission, {"status": 429, "headers": {"Retry-After": "4000"}}, "a wait of 4000 s"),
        (poll, {"body": b"<html>"}, "malformed"),
        (poll, away, "redirect is never followed"),
    ]:
        mock.faults = [[pattern, fault]]
        assert advice in submit(user, provider, code=1)
    assert len(user.run("jobs --json")) == 2 and not any(
        "elsewhere" in entry[0] for entry in mock.log
    )
    mock.fails = True
    assert "the mock failed" in submit(user, provider, code=1)


def test_an_error_inside_a_good_reply_an_empty_answer_and_an_offline_solver(user, mock):
    mock.faults = [[ROUTES["dwave"][1], {"body": [{"error_code": 400, "error_msg": "Too odd"}]}]]
    assert "Too odd" in submit(user, "dwave", code=1)
    mock.faults = [["GET .*/problems/problem-0/", {"body": {"status": "DONE"}}]]
    assert "empty answer" in submit(user, "dwave", code=1)
    assert "bqm_new" in user.submit(TEXT, "dwave", "asleep", code=1)
    assert "only allowed on loopback" in submit(
        user, "dwave", "--endpoint", "http://a.invalid", code=2
    )


def test_a_damaged_part_is_sent_again_and_an_access_token_is_renewed(user, mock):
    mock.faults = [["PUT .*/part/1", {"body": {}}], ["GET .*/jobs/job-0/status", {"status": 401}]]
    assert submit(user, "dwave")["objective"] == submit(user, "qci")["objective"] == 2
    dirac = mock.services["qci"]
    assert dirac.passes == 2
    dirac.expiry = "2020-01-01T00:00:00Z"
    assert submit(user, "qci")["objective"] == 2 and dirac.passes > 8


def test_a_stored_job_of_version_1_opens(user, tmp_path):
    folder = tmp_path / ".local/state/annealab/jobs"
    folder.mkdir(parents=True)
    shutil.copy(ROOT / "tests/fixtures/v1.job.json", folder)
    assert user.run("jobs fetch --json")["assignment"] == {"k": 3, "size": "small"}


def test_the_relay_serves_only_its_pages_and_reaches_only_its_endpoints(mock, tmp_path):
    command = [
        COMMAND,
        "serve",
        "--port",
        "0",
        "--endpoint",
        mock.url,
        "--origin",
        "https://docs.example",
    ]
    with subprocess.Popen(
        command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as server:
        own = server.stdout.readline().split()[-1].rstrip("/")

        def relay(to=f"{mock.url}/api/v1/quantum-computers", **headers):
            asked = json.dumps(["GET", to, [["authorization", f"Bearer {mock.token}"]]])
            request = urllib.request.Request(f"{own}/relay", b"", {"x-relay": asked, **headers})
            try:
                with urllib.request.urlopen(request) as reply:
                    return json.loads(reply.headers["x-relay"])[0]
            except urllib.error.HTTPError as error:
                return f"refused {error.code}"

        try:
            assert [relay(Origin=own), relay(Origin="https://docs.example")] == [200, 200]
            mock.log.clear()
            others = [
                relay(),
                relay(Origin="https://other.example"),
                relay(Origin=own, Host="other.example"),
            ]
            assert [*others, relay(f"{mock.storage}/", Origin=own)] == ["refused 403"] * 4
        finally:
            server.kill()
        assert (mock.log, server.stdout.read()) == ([], "")
