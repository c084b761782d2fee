"""Azure Quantum with its storage, IQM Resonance and Pasqal Cloud."""

import dataclasses
import json
import urllib.request
import uuid
from types import SimpleNamespace
from urllib.parse import parse_qsl, urlsplit

import machines
import numpy as np
from pulser import AnalogDevice

from web import Reply, Service, need, route

SUBSCRIPTION = "00000000-0000-0000-0000-000000000000"
WORKSPACE = (
    f"/subscriptions/{SUBSCRIPTION}/resourceGroups/rg/providers/Microsoft.Quantum/workspaces/ws/"
)
TARGETS = {
    "ionq": ["ionq.simulator"],
    "quantinuum": ["quantinuum.sim.h2-1e", "quantinuum.sim.h2-1sc"],
    "rigetti": ["rigetti.sim.qvm"],
    "pasqal": ["pasqal.sim.emu-free"],
}
DATE = "2026-01-01T00:00:00Z"


def output(job, text):
    kind, count = (job["inputDataFormat"], job["outputDataFormat"]), job["inputParams"]["shots"]
    if kind == ("ionq.circuit.v1", "ionq.quantum-results.v1"):
        probabilities = machines.ionq(json.loads(text)).transpose().ravel()
        return {"histogram": {str(key): p for key, p in enumerate(probabilities) if p > 1e-9}}
    if kind == ("honeywell.openqasm.v1", "honeywell.quantum-results.v1"):
        shots = machines.shots(machines.qasm(text), count)
        return {"c": ["0" * len(s) if job["target"].endswith("sc") else s[::-1] for s in shots]}
    if kind == ("rigetti.quil.v1", "rigetti.quil-results.v1"):
        return {"ro": [list(map(int, s)) for s in machines.shots(machines.quil(text), count)]}
    need(kind == ("pasqal.pulser.v1", "pasqal.pulser-results.v1"), "unknown formats")
    return {"counter": machines.counts(machines.atoms(json.loads(text)["sequence_builder"]), count)}


class Azure(Service):
    """`sign` makes a container's link. With another, such as Azurite's, the blobs live there."""

    def __init__(self, mock):
        super().__init__(mock)
        self.blobs, self.containers, self.sign = {}, set(), None

    def answer(self, request):
        if request.path.startswith(WORKSPACE):
            if request.headers.get("x-ms-quantum-api-key") != self.mock.token:
                self.authorise(request)
            need(request.query.get("api-version") == "2026-01-15-preview", "bad version")
        return super().answer(request)

    def link(self, path, year=2099):
        if self.sign:
            return self.sign(path)
        return f"{self.mock.storage}/account/{path}?se={year}-01-01T00%3A00%3A00Z&sig=signed{year}"

    @route("POST", WORKSPACE + "storage/sasUri")
    def make_link(self, request):
        names = [request.json()["containerName"], request.json().get("blobName")]
        # The service used to leave the container to the client, and our first job meets that.
        if self.jobs or "python" in request.headers.get("user-agent", "").lower():
            self.containers.add(names[0])
        return {"sasUri": self.link("/".join(filter(None, names)))}

    @route("PUT", "/account/(.+)")
    def put_blob(self, request, path):
        need(request.is_storage and request.query["sig"] == "signed2099", "bad signature", 403)
        if request.query.get("restype") == "container":
            self.containers.add(path)
            return Reply(status=201)
        need(path.split("/")[0] in self.containers, "ContainerNotFound", 404)
        need(
            request.headers["x-ms-blob-type"] == "BlockBlob" and request.headers["x-ms-version"],
            "type",
        )
        self.blobs[path] = request.body
        return Reply(status=201)

    @route("GET", "/account/(.+)")
    def get_blob(self, request, path):
        need(request.query["sig"] == "signed2099", "the link has expired", 403)
        if request.query.get("restype") == "container":
            self.containers.add(path)
            return Reply()
        body = self.blobs[path]
        ranged = {
            "Content-Range": f"bytes 0-{len(body) - 1}/{len(body)}",
            "x-ms-blob-type": "BlockBlob",
        }
        return Reply(body, 206, ranged) if "x-ms-range" in request.headers else Reply(body)

    def proxy(self, request):
        url = urlsplit(request.headers["x-proxy-to"])
        need(request.headers["x-ms-date"].endswith("GMT"), "no date")
        changes = {"path": url.path, "query": dict(parse_qsl(url.query)), "is_storage": True}
        return self.answer(SimpleNamespace(**vars(request) | changes))

    @route("PUT", WORKSPACE + "storage/proxy")
    def put_by_proxy(self, request):
        return self.proxy(request)

    @route("GET", WORKSPACE + "storage/proxy")
    def get_by_proxy(self, request):
        return self.proxy(request)

    def page(self, request, entries):
        skip = int(request.query.get("skip", 0))
        more = f"{self.mock.url}{request.path}?api-version=2026-01-15-preview&skip={skip + 2}"
        return {
            "value": entries[skip : skip + 2],
            "nextLink": more if entries[skip + 2 :] else None,
        }

    @route("GET", WORKSPACE + "(providerStatus|quotas|jobs)")
    def listing(self, request, name):
        state = {"currentAvailability": "Available"}
        providers = [
            {
                "id": maker,
                **state,
                "targets": [{"id": t, "averageQueueTime": 3, **state} for t in targets],
            }
            for maker, targets in TARGETS.items()
        ]
        quotas = [
            {"dimension": "shots", "providerId": maker, "utilization": 1, "limit": 9}
            for maker in TARGETS
        ]
        lists = {"providerStatus": providers, "quotas": quotas}
        return self.page(request, lists.get(name) or [job["sent"] for job in self.jobs.values()])

    def blob(self, path, body=None):
        if not self.sign:
            return self.blobs.setdefault(path, body)
        headers = {"x-ms-blob-type": "BlockBlob"}
        asked = urllib.request.Request(
            self.sign(path), body, headers, method="PUT" if body else "GET"
        )
        with urllib.request.urlopen(asked) as reply:
            return reply.read()

    @route("PUT", WORKSPACE + "jobs/([^/:]+)")
    def submit(self, request, key):
        job = request.json() | {"id": str(uuid.UUID(key)), "creationTime": DATE}
        need(
            job["target"] in TARGETS[job["providerId"].lower()] and key not in self.jobs, "bad job"
        )
        need("sig=" in job["containerUri"] and "?" not in job["inputDataUri"], "bad links")
        result = output(job, self.blob(f"job-{key}/inputData").decode())
        self.blob(f"job-{key}/rawOutputData", json.dumps(result).encode())
        return self.read(request, self.add(key, sent=job))

    @route("GET", WORKSPACE + "jobs/([^/:]+)")
    def read(self, _, key):
        stage = self.stage(key, "Waiting", "Completed", "Failed", "Cancelled")
        blob = "rawOutputData" if stage == "Completed" else "outputData"
        return self.job(key)["sent"] | {
            "status": stage,
            "outputDataUri": self.link(f"job-{key}/{blob}", 2020),
            "costEstimate": {"currencyCode": "USD", "estimatedTotal": 1.5},
            "errorData": {"code": "Mock", "message": "the mock failed"}
            if stage == "Failed"
            else None,
        }

    @route("POST", WORKSPACE + "jobs/([^/:]+):cancel")
    def cancel(self, _, key):
        self.job(key)["cancelled"] = True
        return Reply(status=204)

    @route("DELETE", WORKSPACE + "jobs/([^/:]+)")
    def delete(self, _, key):
        del self.jobs[key]
        return Reply(status=204)


class Iqm(Service):
    """A ladder of eight qubits with two rungs, so that most circuits need swaps."""

    QUBITS = tuple(f"QB{number}" for number in range(1, 9))
    PAIRS = ((1, 2), (3, 2), (3, 4), (5, 6), (7, 6), (7, 8), (1, 5), (8, 4))
    ID = "22222222-2222-2222-2222-222222222222"

    def answer(self, request):
        if request.path.startswith("/api/v1/"):
            self.authorise(request)
        return super().answer(request)

    def loci(self):
        singles = [[qubit] for qubit in self.QUBITS]
        return {
            "prx": singles,
            "measure": singles,
            "cz": [[f"QB{a}", f"QB{b}"] for a, b in self.PAIRS],
        }

    @route("GET", "/api/v1/quantum-computers")
    def computers(self, _):
        return {"quantum_computers": [{"id": self.ID, "alias": "ladder", "display_name": "Ladder"}]}

    @route("GET", "/api/v1/calibration-sets/ladder/[^/]+/dynamic-quantum-architecture")
    def architecture(self, _):
        usual = {"default_implementation": "usual", "override_default_implementation": {}}
        gates = {
            name: {"implementations": {"usual": {"loci": loci}}, **usual}
            for name, loci in self.loci().items()
        }
        return {
            "calibration_set_id": self.ID,
            "qubits": self.QUBITS,
            "computational_resonators": [],
            "gates": gates,
        }

    @route("POST", "/api/v1/jobs/ladder/circuit")
    def submit(self, request):
        (circuit,), count = request.json()["circuits"], request.json()["shots"]
        for step in circuit["instructions"][:-1]:
            need(
                step["locus"] in self.loci()[step["name"]], f"no {step['name']} at {step['locus']}"
            )
        probabilities, keys = machines.iqm(circuit), [circuit["instructions"][-1]["args"]["key"]]
        result = [{"measurement_keys": keys, "counts": machines.counts(probabilities, count)}]
        return self.read(
            request, self.add(str(uuid.uuid4()), result=result, probabilities=probabilities)
        )

    @route("GET", "/api/v1/jobs/([^/]+)")
    def read(self, _, key):
        stage = self.stage(key, "waiting", "completed", "failed", "cancelled")
        errors = [{"message": "the mock failed", "source": "mock"}] if stage == "failed" else []
        return {"id": key, "type": "circuit", "status": stage, "errors": errors}

    @route("GET", "/api/v1/jobs/([^/]+)/artifacts/measurement_counts")
    def result(self, _, key):
        return self.job(key)["result"]

    @route("POST", "/api/v1/jobs/([^/]+)/cancel")
    def cancel(self, request, key):
        self.job(key)["cancelled"] = True
        return self.read(request, key)


class Pasqal(Service):
    """FRESNEL takes only its calibrated layout, and FRESNEL_CAN1 any that is well filled."""

    ROOT = "/core-fast/api/"
    DEVICES = (
        ("FRESNEL", {"accepts_new_layouts": False}),
        ("FRESNEL_CAN1", {"min_layout_traps": 20, "min_layout_filling": 0.3}),
    )

    def answer(self, request):
        if request.path.startswith(self.ROOT) and not request.path.endswith("public-specs"):
            self.authorise(request)
        return super().answer(request)

    def specs(self):
        return {
            name: dataclasses.replace(AnalogDevice, name=name, **rules)
            for name, rules in self.DEVICES
        }

    @route("GET", ROOT + "v1/devices/public-specs")
    def devices(self, _):
        return {
            "data": [
                {"device_type": n, "specs": d.to_abstract_repr()} for n, d in self.specs().items()
            ]
        }

    def batch(self, key, stage):
        dates = {"created_at": DATE, "updated_at": DATE, "user_id": "user", "complete": True}
        sent = self.job(key)["sent"]
        kept = {name: sent[name] for name in ("open", "device_type", "project_id")}
        return {"data": {"id": key, "status": stage, **kept, **dates}}

    @route("POST", ROOT + "v1/batches")
    def submit(self, request):
        sent = request.json()
        need(sent["project_id"] == "project-1", "no such project", 403)
        text, device = sent["sequence_builder"], self.specs().get(sent["device_type"])
        if device:
            sequence = machines.Sequence.from_abstract_repr(text)
            need(sequence.device == device and sequence.register.layout, "another device")
            need(
                device.accepts_new_layouts
                or device.register_is_from_calibrated_layout(sequence.register),
                "layout",
            )
        result = machines.counts(np.asarray(machines.atoms(text)), sent["jobs"][0]["runs"])
        return self.batch(self.add(f"batch-{len(self.jobs)}", sent=sent, result=result), "PENDING")

    @route("GET", ROOT + "v1/batches/([^/]+)/status")
    def status(self, _, key):
        return {"data": {"status": self.stage(key, "RUNNING", "DONE", "ERROR", "CANCELED")}}

    @route("GET", ROOT + "v2/batches/([^/]+)")
    def read(self, request, key):
        return self.batch(key, self.status(request, key)["data"]["status"])

    @route("GET", ROOT + "v2/jobs")
    def list_jobs(self, request):
        """The job that has the result is on the second page."""
        key, start = request.query["batch_id"], int(request.query.get("offset", 0))
        job = {
            "id": key if start else "other",
            "status": "DONE" if start else "CANCELED",
            "runs": 1,
        }
        job |= {"batch_id": key, "project_id": "project-1", "created_at": DATE, "updated_at": DATE}
        job["errors"] = ["the mock failed"] if self.mock.fails else None
        return {"data": [job], "pagination": {"total": 2, "start": start, "end": start + 1}}

    @route("GET", ROOT + "v1/jobs/([^/]+)/results_link")
    def link(self, _, key):
        return {"data": {"results_link": f"{self.mock.storage}/download/{key}"}}

    @route("GET", "/download/(.+)")
    def download(self, _, key):
        return {"counter": self.job(key)["result"]}

    @route("PATCH", ROOT + "v2/batches/([^/]+)/cancel")
    def cancel(self, _, key):
        self.job(key)["cancelled"] = True
        return self.batch(key, "CANCELED")
