"""The vendors' own clients against the mocks, so that the mocks are not only our reading."""

import socket
import subprocess

import pytest
from conftest import ROOT

slow = pytest.mark.slow


def client(vendor, home, *arguments):
    python = subprocess.check_output([ROOT / "scripts/venv.sh", vendor], text=True).strip()
    script = ROOT / f"tests/clients/with_{vendor}.py"
    return subprocess.check_output(
        [python, script, *arguments], env={"HOME": str(home)}, text=True, timeout=200
    )


@pytest.mark.parametrize(
    ("vendor", "jobs"),
    [
        ("dwave", 5),
        ("qci", 4),
        *(pytest.param(name, 2, marks=slow) for name in ("azure", "iqm", "pasqal")),
    ],
)
def test_the_client_gets_right_answers_from_the_mock(mock, tmp_path, vendor, jobs):
    client(vendor, tmp_path, mock.url, mock.token)
    assert len(mock.jobs()) == jobs


@slow
def test_uploads_and_downloads_pass_against_azurite(user, mock, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    program = subprocess.check_output([ROOT / "scripts/azurite.sh"], text=True).strip()
    flags = f"--blobHost 127.0.0.1 --blobPort {port} --inMemoryPersistence --skipApiVersionCheck --disableTelemetry"
    command = ["env", "AZURITE_ACCOUNTS=account:a2V5", program, *flags.split()]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=tmp_path) as azurite:
        try:
            assert any("successfully listens" in line for line in azurite.stdout)
            signature = client("azure", tmp_path, "sign", "a2V5").strip()
            mock.services["azure"].sign = lambda path: (
                f"http://127.0.0.1:{port}/account/{path}?{signature}"
            )
            assert (
                user.submit("binary a, b\nmaximize 2 * a - b", "azure", "rigetti.sim.qvm")[
                    "objective"
                ]
                == 2
            )
            assert not mock.services["azure"].blobs
        finally:
            azurite.kill()
