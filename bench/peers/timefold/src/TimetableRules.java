package peer;

import static ai.timefold.solver.core.api.score.stream.ConstraintCollectors.count;
import static ai.timefold.solver.core.api.score.stream.ConstraintCollectors.countDistinct;
import static ai.timefold.solver.core.api.score.stream.ConstraintCollectors.sum;
import static ai.timefold.solver.core.api.score.stream.Joiners.equal;
import static peer.Plan.excess;

import ai.timefold.solver.core.api.score.HardSoftScore;
import ai.timefold.solver.core.api.score.stream.Constraint;
import ai.timefold.solver.core.api.score.stream.ConstraintFactory;
import ai.timefold.solver.core.api.score.stream.ConstraintProvider;
import java.util.function.Function;
import peer.Timetable.Lecture;
import peer.Timetable.Membership;

public class TimetableRules implements ConstraintProvider {
    /** One sum holds a curriculum's day, as a count of this many bits per period. That saves a self-join. */
    private static final int BITS = 7;
    private static final long COUNT = (1 << BITS) - 1;
    static final int MAX_PERIODS = Long.SIZE / BITS;

    @Override
    public Constraint[] defineConstraints(ConstraintFactory factory) {
        var lectures = factory.forEach(Lecture.class);
        var curriculumDays = lectures
                .join(Membership.class, equal(lecture -> lecture.course, membership -> membership.course))
                .groupBy(
                        (lecture, membership) -> membership.curriculumOnDay[lecture.slot.day],
                        sum((Lecture lecture, Membership membership) -> 1L << BITS * lecture.slot.period));
        var courses = lectures.groupBy(
                lecture -> lecture.course,
                countDistinct((Lecture lecture) -> lecture.slot.day),
                countDistinct((Lecture lecture) -> lecture.room));
        return new Constraint[] {
            pairsSharing(factory, lecture -> lecture.room.inSlot[lecture.slot.index], "Room clash"),
            pairsSharing(factory, lecture -> lecture.course.teacherInSlot[lecture.slot.index], "Teacher clash"),
            curriculumDays.penalize(HardSoftScore.ONE_HARD, (day, counts) -> clashes(counts))
                    .asConstraint("Curriculum clash"),
            lectures.filter(lecture -> lecture.course.unavailable[lecture.slot.index])
                    .penalize(HardSoftScore.ONE_HARD)
                    .asConstraint("Unavailable"),
            lectures.filter(lecture -> lecture.course.students > lecture.room.seats)
                    .penalize(HardSoftScore.ONE_SOFT, lecture -> lecture.course.students - lecture.room.seats)
                    .asConstraint("Room capacity"),
            curriculumDays.penalize(HardSoftScore.ofSoft(2), (day, counts) -> isolated(counts))
                    .asConstraint("Isolated lecture"),
            courses.penalize(HardSoftScore.ONE_SOFT,
                            (course, days, rooms) -> 5 * excess(course.minDays, days) + rooms - 1)
                    .asConstraint("Too few days and too many rooms"),
        };
    }

    private static Constraint pairsSharing(ConstraintFactory factory, Function<Lecture, Object> key, String name) {
        return factory.forEach(Lecture.class)
                .groupBy(key, count())
                .filter((shared, lectures) -> lectures > 1)
                .penalize(HardSoftScore.ONE_HARD, (shared, lectures) -> lectures * (lectures - 1) / 2)
                .asConstraint(name);
    }

    private static long clashes(long counts) {
        long total = 0;
        for (; counts != 0; counts >>>= BITS) total += excess(counts & COUNT, 1);
        return total;
    }

    private static long isolated(long counts) {
        long total = 0;
        for (long before = 0; counts != 0; before = counts & COUNT, counts >>>= BITS) {
            if (before == 0 && (counts >>> BITS & COUNT) == 0) total += counts & COUNT;
        }
        return total;
    }
}
