"""The manual's commands, the flags, the report's schema and the limits."""

import gzip
import io
import json
import os
import re
import resource
import signal
import subprocess
import zipfile
import zlib
from base64 import urlsafe_b64encode

import jsonschema
import pytest
from conftest import COMMAND, ROOT


@pytest.mark.parametrize("page", ["tutorial", "quantum", "providers", "migrating"])
def test_the_manuals_commands_run(user, tmp_path, page):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / f"docs/{page}.md").read_text(), re.DOTALL)
    environment = user.environment | {"PATH": f"{COMMAND.parent}:{os.defpath}"}
    assert blocks
    subprocess.run(
        ["bash", "-eo", "pipefail", "-c", "".join(blocks)],
        cwd=tmp_path,
        env=environment,
        check=True,
    )
    if page == "migrating":
        result = json.loads((tmp_path / "result.qio.json").read_text())
        assert (result["cost"], len(result["configuration"])) == (0, 12)
        assert result["solutions"][0]["configuration"] == result["configuration"]


def test_every_flag_is_still_there(user):
    for line in (ROOT / "tests/fixtures/flags.txt").read_text().splitlines():
        command, *flags = line.split()
        assert set(flags) <= set(re.findall(r"--[a-z-]+", user.run(f"{command} --help"))), command
    assert "qaoa-tree" in user.run("completions bash")


@pytest.mark.parametrize(
    "words",
    [
        "solve",
        "solve --all",
        "solve --set top=-1",
        "solve --solver qaoa",
        "solve --solver anneal --time 0.1",
    ]
    + ["submit --provider dwave --solver qpu"],
)
def test_reports_follow_the_schema(user, words):
    text = (
        'param top = 2\ninteger k in [0, 3]\ndiscrete c in ["x", "y"]\nmaximize k\nrequire k <= top'
    )
    schema = json.loads((ROOT / "docs/report.schema.json").read_text())
    jsonschema.validate(
        user.run(f"{words} - --json", text=text), schema | {"additionalProperties": False}
    )


def blanks(wrap):
    """Four gigabytes of blanks, deflated: one block over and over."""
    packer = zlib.compressobj(9, wbits=-15)
    return wrap(
        (packer.compress(b" " * 2**24) + packer.flush(zlib.Z_FULL_FLUSH)) * 250 + b"\x03\x00"
    )


def zipped(names):
    def wrap(deflated):
        file = io.BytesIO()
        with zipfile.ZipFile(file, "w") as archive:
            for name in names:
                archive.writestr(name, deflated)
        # The members were stored, and are now marked as deflated, with their whole size.
        marked = rb"(PK\x03\x04.{4}|PK\x01\x02.{6})\x00(.{13}).{4}"
        return re.sub(marked, b"\\1\x08\\2\x00\x00\x00\xfa", file.getvalue(), flags=re.DOTALL)

    return blanks(wrap)


HOSTILE = {
    "brackets": (
        lambda: b"binary x\nminimize " + b"(" * 10**5 + b"x" + b")" * 10**5,
        "nesting limit",
    ),
    "json": (lambda: b"[" * 10**5 + b"]" * 10**5, "nesting limit"),
    "array": (lambda: b"binary x[range(10^6), range(10^6)]\nminimize 0", "variables limit"),
    "power": (lambda: b"binary x[range(200)]\nminimize sum(x)^40", "terms limit"),
    "loop": (lambda: b"binary x\nminimize sum(x for i in range(10^12))", "loop steps limit"),
    "loops": (
        lambda: b"binary x\nminimize sum(x for i in range(10^6) for j in range(10^6))",
        "limit",
    ),
    "header": (lambda: b"4000000000 1\n1 2 1\n", "variables limit"),
    "gzip": (lambda: gzip.compress(b" " * 2**24) * 250, "input size limit"),
    "link": (
        lambda: (
            b"http://127.0.0.1/#v1."
            + urlsafe_b64encode(blanks(lambda body: b"\x78\x9c" + body[: 1400 * 999])).rstrip(b"=")
        ),
        "input size limit",
    ),
    "xlsx": (lambda: zipped(["xl/workbook.xml", "xl/worksheets/sheet1.xml"]), "input size limit"),
    "zip": (lambda: zipped(["arr_0.npy"]), "input size limit"),
    "empty": (lambda: b"", "empty"),
}


@pytest.mark.parametrize("name", HOSTILE)
def test_what_is_over_a_limit_is_refused_within_two_gigabytes(name):
    make, message = HOSTILE[name]
    done = subprocess.run(
        [COMMAND, "solve", "-"],
        input=make(),
        capture_output=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31)),
        check=False,
    )
    assert done.returncode == 2 and message in done.stderr.decode()[:2000]


def test_ctrl_c_prints_the_best_so_far():
    command = [
        COMMAND,
        "solve",
        ROOT / "examples/random-graph.txt",
        "--json",
        "--time",
        "600",
        "--threads",
        "2",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as child:
        # The handler's thread and a worker's are there once the search is.
        while len(os.listdir(f"/proc/{child.pid}/task")) < 3:
            pass
        child.send_signal(signal.SIGINT)
        assert json.load(child.stdout)["objective"] > 0 and child.wait() == 0
