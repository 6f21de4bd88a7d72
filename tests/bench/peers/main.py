"""Answers the tasks of ../python.ts: one line of JSON in, one out."""

import json
import sys
import time
import warnings
from typing import Any

import numpy as np

from algorithm import Unsolved, algorithm1
from big_m import with_scip
from compact import direct
from literal import through_cvxpy
from model import Model


def run_algorithm(task: dict[str, Any]) -> dict[str, object]:
    """The clock starts once the scenarios are a NumPy array; merging them and setting the solver up count."""
    scenarios, start, peer = np.array(task["scenarios"]), np.array(task["start"]), task["peer"]
    began = time.perf_counter()
    model = Model(scenarios, task["tau"])
    if peer["form"] == "direct":
        subproblem = direct(model, peer["solver"], peer["tolerance"])
    else:
        subproblem = through_cvxpy(model, peer["solver"], conic=peer["form"] == "conic")
    try:
        run = algorithm1(model, subproblem, start, task["method"], peer.get("tie", 1e-9), peer.get("zero", 1e-9))
    except Unsolved as status:
        return {"failure": f"gave up: {status}"}
    return {
        "seconds": time.perf_counter() - began,
        "objective": model.phi(run.x),
        "first": run.first.tolist(),
        "iterations": run.iterations,
    }


if __name__ == "__main__":
    warnings.simplefilter("ignore")  # Accuracy is measured, so CVXPY's warnings about it add nothing.
    print("{}", flush=True)
    for line in sys.stdin:
        task = json.loads(line)
        if "peer" in task:
            answer = run_algorithm(task)
        else:
            answer = with_scip(Model(np.array(task["scenarios"]), task["tau"]), task["seconds"])
        print(json.dumps(answer), flush=True)
