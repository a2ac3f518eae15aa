package peer;

import static ai.timefold.solver.core.api.score.stream.ConstraintCollectors.count;
import static ai.timefold.solver.core.api.score.stream.ConstraintCollectors.countDistinct;
import static ai.timefold.solver.core.api.score.stream.ConstraintCollectors.sum;
import static ai.timefold.solver.core.api.score.stream.ConstraintCollectors.toConsecutiveSequences;
import static ai.timefold.solver.core.api.score.stream.Joiners.equal;
import static peer.Plan.excess;

import ai.timefold.solver.core.api.score.HardSoftScore;
import ai.timefold.solver.core.api.score.stream.Constraint;
import ai.timefold.solver.core.api.score.stream.ConstraintFactory;
import ai.timefold.solver.core.api.score.stream.ConstraintProvider;
import ai.timefold.solver.core.api.score.stream.common.SequenceChain;
import peer.Roster.Assignment;
import peer.Roster.Cover;
import peer.Roster.Employee;
import peer.Roster.LostRequest;

/**
 * An employee or a cover with no shifts has no group. Each is charged once as if it were empty, and its group gives the
 * difference back, which costs less per move than a complement.
 */
public class RosterRules implements ConstraintProvider {
    @Override
    public Constraint[] defineConstraints(ConstraintFactory factory) {
        var worked = factory.forEach(Assignment.class);
        return new Constraint[] {
            worked.join(Assignment.class,
                            equal(today -> today.employee.onDay[today.day + 1], next -> next.employee.onDay[next.day]))
                    .filter((today, next) -> today.shift.notFollowedBy[next.shift.index])
                    .penalize(HardSoftScore.ONE_HARD)
                    .asConstraint("Forbidden succession"),
            worked.groupBy(assignment -> assignment.employee.quotas[assignment.shift.index], count())
                    .filter((quota, shifts) -> shifts > quota.shifts)
                    .penalize(HardSoftScore.ONE_HARD, (quota, shifts) -> shifts - quota.shifts)
                    .asConstraint("Too many shifts of a type"),
            factory.forEach(Employee.class)
                    .penalize(HardSoftScore.ONE_HARD, employee -> wrongMinutes(employee, 0))
                    .asConstraint("Minutes with no shifts"),
            worked.groupBy(
                            assignment -> assignment.employee,
                            sum((Assignment assignment) -> assignment.shift.minutes),
                            toConsecutiveSequences((Assignment assignment) -> assignment.day))
                    .impact(HardSoftScore.ONE_HARD, (employee, minutes, days) ->
                            wrongMinutes(employee, 0) - wrongMinutes(employee, minutes) - wrongRuns(employee, days))
                    .asConstraint("Minutes and runs"),
            worked.filter(assignment -> assignment.day % 7 >= 5)
                    .groupBy(assignment -> assignment.employee, countDistinct((Assignment weekend) -> weekend.day / 7))
                    .filter((employee, weekends) -> weekends > employee.maxWeekends)
                    .penalize(HardSoftScore.ONE_HARD, (employee, weekends) -> weekends - employee.maxWeekends)
                    .asConstraint("Too many weekends"),
            factory.forEachIncludingUnassigned(Assignment.class)
                    .filter(assignment -> assignment.requestCost() > 0)
                    .penalize(HardSoftScore.ONE_SOFT, Assignment::requestCost)
                    .asConstraint("Requests"),
            factory.forEach(LostRequest.class)
                    .penalize(HardSoftScore.ONE_SOFT, request -> request.weight)
                    .asConstraint("Requests for days off"),
            factory.forEach(Cover.class)
                    .penalize(HardSoftScore.ONE_SOFT, cover -> wrongCover(cover, 0))
                    .asConstraint("Cover with no shifts"),
            worked.groupBy(assignment -> assignment.shift.coverOnDay[assignment.day], count())
                    .impact(HardSoftScore.ONE_SOFT, (cover, staff) -> wrongCover(cover, 0) - wrongCover(cover, staff))
                    .asConstraint("Cover"),
        };
    }

    private static long wrongMinutes(Employee employee, long minutes) {
        long missed = excess(minutes, employee.maxMinutes) + excess(employee.minMinutes, minutes);
        return Math.ceilDiv(missed, employee.typicalShiftMinutes);
    }

    private static long wrongRuns(Employee employee, SequenceChain<Assignment, Integer> days) {
        long missed = 0;
        int previous = -1;
        for (var run : days.getConsecutiveSequences()) {
            int first = run.getFirstItem().day;
            int last = run.getLastItem().day;
            missed += excess(last - first + 1, employee.maxRun);
            if (first > 0 && last < employee.days - 1) missed += excess(employee.minRun, last - first + 1);
            if (previous >= 0) missed += excess(employee.minRest, first - previous - 1);
            previous = last;
        }
        return missed;
    }

    private static long wrongCover(Cover cover, long staff) {
        return excess(cover.required, staff) * cover.underWeight + excess(staff, cover.required) * cover.overWeight;
    }
}
