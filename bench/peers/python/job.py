"""What the Python peers share. The README describes jobs and answers."""

import json
import sys
import time
from pathlib import Path

job = json.loads(Path(sys.argv[1]).read_text())


class Bests:
    """The best feasible routes found by each of the job's marks. The clock starts when this is made."""

    def __init__(self):
        self.started = time.perf_counter()
        self.by_mark = {}

    def offer(self, cost, read_routes):
        elapsed = time.perf_counter() - self.started
        marks = [m for m in job["marks"] if elapsed <= m and (m not in self.by_mark or cost < self.by_mark[m][0])]
        if marks:
            self.by_mark.update(dict.fromkeys(marks, (cost, read_routes())))

    def report(self):
        for mark, (cost, routes) in self.by_mark.items():
            lines = [f"Route #{number}: {' '.join(map(str, route))}" for number, route in enumerate(routes, 1)]
            Path(job["folder"], f"{mark}.sol").write_text("\n".join([*lines, f"Cost {cost}\n"]))
        claims = [{"mark": mark, "hard": 0, "cost": cost} for mark, (cost, _) in self.by_mark.items()]
        print(json.dumps({"claims": claims}))
