"""Prints a benchmark file as a request in VROOM's JSON: convert.py FAMILY FILE. A task's id is its node, from 0."""

import json
import sys

import numpy as np
import vrplib

# More than the length of any Li and Lim solution, in thousandths, so that fewer vehicles come first.
VEHICLE_COST = 20_000_000


def li_and_lim(path):
    with open(path) as file:
        count, capacity, _ = map(int, file.readline().split())
        rows = np.loadtxt(file, dtype=int)
    # Rounded up, so that a route that is in time is so unrounded too.
    lengths = np.ceil(1000 * np.linalg.norm(rows[:, None, 1:3] - rows[None, :, 1:3], axis=2))
    times = (1000 * rows[:, 4:7]).tolist()

    def step(node):
        return {"id": node, "location_index": node, "time_windows": [times[node][:2]], "service": times[node][2]}

    shipments = [
        {"pickup": step(row[0]), "delivery": step(row[8]), "amount": [row[3]]} for row in rows.tolist() if row[8]
    ]
    vehicle = {"capacity": [capacity], "time_window": times[0][:2], "costs": {"fixed": VEHICLE_COST}}
    return lengths, [vehicle] * count, {"shipments": shipments}


def deliveries(family, path):
    data = vrplib.read_instance(path, instance_format="vrplib" if path.endswith(".vrp") else "solomon")
    size = len(data["demand"])
    jobs = [{"id": node, "location_index": node, "delivery": [int(data["demand"][node])]} for node in range(1, size)]
    if family == "hfvrp":
        # Lengths in hundredths, like the costs. A rate of 100 is a cost of 1 for each.
        fixed = data.get("vehicles_fixed_cost", [0] * data["vehicles"])
        vehicles = [
            {"capacity": [int(capacity)], "costs": {"fixed": int(cost), "per_hour": 36 * int(rate)}}
            for capacity, cost, rate in zip(data["capacity"], fixed, data["vehicles_unit_distance_cost"])
        ]
        return np.round(100 * data["edge_weight"]), vehicles, {"jobs": jobs}
    vehicle = {"capacity": [data["capacity"]]}
    if family == "cvrp":
        count = int(1.1 * data["demand"].sum() / data["capacity"]) + 3
        return np.round(data["edge_weight"]), [vehicle] * count, {"jobs": jobs}
    windows, services = (10 * data["time_window"]).tolist(), np.broadcast_to(10 * data["service_time"], size)
    for job in jobs:
        job.update(time_windows=[windows[job["id"]]], service=int(services[job["id"]]))
    vehicles = [{**vehicle, "time_window": windows[0]}] * data["vehicles"]
    return np.floor(10 * data["edge_weight"]), vehicles, {"jobs": jobs}


family, path = sys.argv[1:]
lengths, vehicles, tasks = li_and_lim(path) if family == "pdptw" else deliveries(family, path)
fleet = [{"id": number, "start_index": 0, "end_index": 0, **each} for number, each in enumerate(vehicles, 1)]
print(json.dumps({"vehicles": fleet, **tasks, "matrices": {"car": {"durations": lengths.astype(int).tolist()}}}))
