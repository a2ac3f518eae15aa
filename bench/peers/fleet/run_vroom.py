"""Prints VROOM's answer to each request, one a line: run_vroom.py SECONDS REQUEST.json..."""

import json
import sys
import time
from datetime import timedelta

import vroom

for path in sys.argv[2:]:
    problem = vroom.Input.from_json(path)
    # pyvroom leaves distances out of an answer unless its own setter gave the matrix.
    with open(path) as file:
        problem._distances = all("distances" in each for each in json.load(file)["matrices"].values())
    started = time.perf_counter()
    # Level 5 is the most thorough, and the default of VROOM's own command.
    solution = problem.solve(exploration_level=5, nb_threads=1, timeout=timedelta(seconds=float(sys.argv[1])))
    seconds = time.perf_counter() - started
    print(json.dumps({"seconds": seconds, "answer": solution.to_dict()}), flush=True)
