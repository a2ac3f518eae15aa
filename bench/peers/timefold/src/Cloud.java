package peer;

import ai.timefold.solver.core.api.domain.entity.PlanningEntity;
import ai.timefold.solver.core.api.domain.solution.PlanningEntityCollectionProperty;
import ai.timefold.solver.core.api.domain.solution.PlanningSolution;
import ai.timefold.solver.core.api.domain.solution.ProblemFactCollectionProperty;
import ai.timefold.solver.core.api.domain.valuerange.ValueRangeProvider;
import ai.timefold.solver.core.api.domain.variable.PlanningVariable;
import ai.timefold.solver.core.api.score.HardSoftScore;
import ai.timefold.solver.core.api.score.stream.Constraint;
import ai.timefold.solver.core.api.score.stream.ConstraintFactory;
import ai.timefold.solver.core.api.score.stream.ConstraintProvider;
import ai.timefold.solver.core.api.score.stream.ConstraintCollectors;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

@PlanningSolution
public class Cloud extends Plan {
    public static final class Computer {
        int id, cpu, memory, network, cost;
    }

    @PlanningEntity(comparatorClass = Difficulty.class)
    public static class Process {
        int cpu, memory, network;
        @PlanningVariable(comparatorClass = Strength.class)
        public Computer computer;
    }

    public static class Difficulty implements Comparator<Process> {
        @Override
        public int compare(Process a, Process b) {
            return Long.compare((long) a.cpu * a.memory * a.network, (long) b.cpu * b.memory * b.network);
        }
    }

    public static class Strength implements Comparator<Computer> {
        @Override
        public int compare(Computer a, Computer b) {
            int size = Long.compare((long) a.cpu * a.memory * a.network, (long) b.cpu * b.memory * b.network);
            return size != 0 ? size : Integer.compare(b.cost, a.cost);
        }
    }

    public static class Rules implements ConstraintProvider {
        @Override
        public Constraint[] defineConstraints(ConstraintFactory factory) {
            var usage = factory.forEach(Process.class).groupBy(
                    process -> process.computer,
                    ConstraintCollectors.sum((Process process) -> process.cpu),
                    ConstraintCollectors.sum((Process process) -> process.memory),
                    ConstraintCollectors.sum((Process process) -> process.network));
            return new Constraint[] {
                usage.filter((computer, cpu, memory, network) -> overload(computer, cpu, memory, network) > 0)
                        .penalize(HardSoftScore.ONE_HARD, Rules::overload)
                        .asConstraint("Capacity"),
                usage.penalize(HardSoftScore.ONE_SOFT, (computer, cpu, memory, network) -> computer.cost)
                        .asConstraint("Computer cost"),
            };
        }

        private static long overload(Computer computer, long cpu, long memory, long network) {
            return excess(cpu, computer.cpu) + excess(memory, computer.memory) + excess(network, computer.network);
        }
    }

    @ProblemFactCollectionProperty
    @ValueRangeProvider
    public List<Computer> computers = new ArrayList<>();
    @PlanningEntityCollectionProperty
    public List<Process> processes = new ArrayList<>();
    private JsonObject document;

    static Cloud read(Json data) {
        var cloud = new Cloud();
        cloud.document = data.object();
        for (var row : data.rows("computerList")) {
            var computer = new Computer();
            computer.id = row.integer("id");
            computer.cpu = row.integer("cpuPower");
            computer.memory = row.integer("memory");
            computer.network = row.integer("networkBandwidth");
            computer.cost = row.integer("cost");
            cloud.computers.add(computer);
        }
        for (var row : data.rows("processList")) {
            var process = new Process();
            process.cpu = row.integer("requiredCpuPower");
            process.memory = row.integer("requiredMemory");
            process.network = row.integer("requiredNetworkBandwidth");
            cloud.processes.add(process);
        }
        return cloud;
    }

    @Override
    String write() {
        var rows = new Json(document).rows("processList");
        for (int index = 0; index < rows.size(); index++) {
            rows.get(index).object().addProperty("computer", processes.get(index).computer.id);
        }
        return document.toString();
    }
}
