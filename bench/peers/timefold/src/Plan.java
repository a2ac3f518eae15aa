package peer;

import ai.timefold.solver.core.api.domain.solution.PlanningScore;
import ai.timefold.solver.core.api.domain.solution.PlanningSolution;
import ai.timefold.solver.core.api.score.HardSoftScore;
import java.util.stream.Stream;

/** What the families' planning solutions share. */
@PlanningSolution
public abstract class Plan {
    @PlanningScore
    public HardSoftScore score;

    /** The text of the family's solution file. */
    abstract String write();

    static long excess(long amount, long limit) {
        return Math.max(0, amount - limit);
    }

    /** Distinct objects to group by. */
    static Object[] keys(int count) {
        return Stream.generate(Object::new).limit(count).toArray();
    }
}
