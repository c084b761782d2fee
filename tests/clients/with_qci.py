"""Runs qci-client against the mock. The arguments are the mock's URL and its token."""

import sys

import numpy as np
from qci_client import QciClient

client = QciClient(url=sys.argv[1], api_token=sys.argv[2])
assert client.get_allocations()["allocations"]["dirac"]["seconds"] == 600


def solve(job_type, parameters, **files):
    ids = {
        f"{kind}_file_id": client.upload_file(
            file={"file_name": kind, "file_config": {kind: content}}
        )["file_id"]
        for kind, content in files.items()
    }
    body = client.build_job_body(job_type=job_type, job_params=parameters, **ids)
    results = client.process_job(job_body=body, verbose=False)["results"]
    return min(zip(results["energies"], results["solutions"], strict=True))


first = {"device_type": "dirac-1"}
matrix = {"data": np.array([[0, -1.5, 0.5], [-1.5, 0, 0], [0.5, 0, 0]])}
assert solve("sample-qubo", first, qubo=matrix) == (-3, [1, 1, 0])
rows = {"data": np.array([[1, 0, 1, -1], [2, 2, 0, -2]])}
assert (
    solve("sample-constraint", first | {"alpha": 2}, objective=matrix, constraints=rows)[0] == -10
)
terms = [{"idx": [0, 1], "val": -4}, {"idx": [1, 1], "val": 1}, {"idx": [0, 2], "val": 1}]
polynomial = {"num_variables": 2, "min_degree": 1, "max_degree": 2, "data": terms}
levels, total = (
    {"device_type": "dirac-3", **more} for more in ({"num_levels": [4]}, {"sum_constraint": 2})
)
assert solve("sample-hamiltonian-integer", levels, polynomial=polynomial) == (-4, [2, 0])
assert solve("sample-hamiltonian", total, polynomial=polynomial) == (-4, [2, 0])
