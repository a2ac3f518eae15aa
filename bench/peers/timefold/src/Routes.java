package peer;

import ai.timefold.solver.core.api.domain.entity.PlanningEntity;
import ai.timefold.solver.core.api.domain.solution.PlanningEntityCollectionProperty;
import ai.timefold.solver.core.api.domain.solution.PlanningSolution;
import ai.timefold.solver.core.api.domain.solution.ProblemFactCollectionProperty;
import ai.timefold.solver.core.api.domain.valuerange.ValueRangeProvider;
import ai.timefold.solver.core.api.domain.variable.PlanningListVariable;
import ai.timefold.solver.core.api.score.HardSoftScore;
import ai.timefold.solver.core.api.score.stream.Constraint;
import ai.timefold.solver.core.api.score.stream.ConstraintFactory;
import ai.timefold.solver.core.api.score.stream.ConstraintProvider;
import java.util.ArrayList;
import java.util.List;

/** A changed route is summed afresh from a distance matrix, so no move pays for shadow variables. */
@PlanningSolution
public class Routes extends Plan {
    public static final class Visit {
        int id, place, demand;
        int[] distances;
    }

    @PlanningEntity
    public static class Vehicle {
        int capacity, depot;
        int[] depotDistances;
        @PlanningListVariable
        public List<Visit> route = new ArrayList<>();

        long overload() {
            int load = 0;
            for (var visit : route) load += visit.demand;
            return excess(load, capacity);
        }

        long distance() {
            long total = 0;
            var from = depotDistances;
            for (var visit : route) {
                total += from[visit.place];
                from = visit.distances;
            }
            return total + from[depot];
        }
    }

    public static class Rules implements ConstraintProvider {
        @Override
        public Constraint[] defineConstraints(ConstraintFactory factory) {
            var vehicles = factory.forEach(Vehicle.class);
            return new Constraint[] {
                vehicles.penalize(HardSoftScore.ONE_HARD, Vehicle::overload).asConstraint("Capacity"),
                vehicles.penalize(HardSoftScore.ONE_SOFT, Vehicle::distance).asConstraint("Driving"),
            };
        }
    }

    @ProblemFactCollectionProperty
    @ValueRangeProvider
    public List<Visit> visits = new ArrayList<>();
    @PlanningEntityCollectionProperty
    public List<Vehicle> vehicles = new ArrayList<>();

    static Routes read(Json data) {
        var distances = distances(data.rows("places"));
        var routes = new Routes();
        for (var row : data.rows("visits")) {
            var visit = new Visit();
            visit.id = row.integer("id");
            visit.place = row.integer("place");
            visit.demand = row.integer("demand");
            visit.distances = distances[visit.place];
            routes.visits.add(visit);
        }
        for (var row : data.rows("vehicles")) {
            var vehicle = new Vehicle();
            vehicle.capacity = row.integer("capacity");
            vehicle.depot = row.integer("depot");
            vehicle.depotDistances = distances[vehicle.depot];
            routes.vehicles.add(vehicle);
        }
        return routes;
    }

    private static int[][] distances(List<Json> places) {
        var x = places.stream().mapToDouble(place -> place.number("x")).toArray();
        var y = places.stream().mapToDouble(place -> place.number("y")).toArray();
        var distances = new int[x.length][x.length];
        for (int from = 0; from < x.length; from++) {
            for (int to = 0; to < x.length; to++) {
                distances[from][to] = (int) Math.round(Math.hypot(x[from] - x[to], y[from] - y[to]));
            }
        }
        return distances;
    }

    @Override
    String write() {
        var text = new StringBuilder();
        int number = 0;
        for (var vehicle : vehicles) {
            if (vehicle.route.isEmpty()) continue;
            text.append("Route #").append(++number).append(':');
            for (var visit : vehicle.route) text.append(' ').append(visit.id);
            text.append('\n');
        }
        return text + "Cost " + -score.softScore() + "\n";
    }
}
