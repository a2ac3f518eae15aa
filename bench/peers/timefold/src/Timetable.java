package peer;

import ai.timefold.solver.core.api.domain.entity.PlanningEntity;
import ai.timefold.solver.core.api.domain.solution.PlanningEntityCollectionProperty;
import ai.timefold.solver.core.api.domain.solution.PlanningSolution;
import ai.timefold.solver.core.api.domain.solution.ProblemFactCollectionProperty;
import ai.timefold.solver.core.api.domain.valuerange.ValueRangeProvider;
import ai.timefold.solver.core.api.domain.variable.PlanningVariable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;

@PlanningSolution
public class Timetable extends Plan {
    public static final class Slot {
        int index, day, period;
    }

    public static final class Room {
        String id;
        int seats;
        /** A ready-made group key for each slot, so that no move allocates one. */
        Object[] inSlot;
    }

    public static final class Course {
        String id;
        int students, minDays, difficulty;
        boolean[] unavailable;
        Object[] teacherInSlot;
    }

    /** Says that a course belongs to a curriculum. */
    public static final class Membership {
        Course course;
        Object[] curriculumOnDay;
    }

    @PlanningEntity(comparatorClass = Difficulty.class)
    public static class Lecture {
        Course course;
        @PlanningVariable
        public Slot slot;
        @PlanningVariable(comparatorClass = Strength.class)
        public Room room;
    }

    public static class Difficulty implements Comparator<Lecture> {
        @Override
        public int compare(Lecture a, Lecture b) {
            int order = Integer.compare(a.course.difficulty, b.course.difficulty);
            return order != 0 ? order : a.course.id.compareTo(b.course.id);
        }
    }

    public static class Strength implements Comparator<Room> {
        @Override
        public int compare(Room a, Room b) {
            return Integer.compare(a.seats, b.seats);
        }
    }

    @ProblemFactCollectionProperty
    @ValueRangeProvider
    public List<Slot> slots;
    @ProblemFactCollectionProperty
    @ValueRangeProvider
    public List<Room> rooms = new ArrayList<>();
    @ProblemFactCollectionProperty
    public List<Membership> memberships = new ArrayList<>();
    @PlanningEntityCollectionProperty
    public List<Lecture> lectures = new ArrayList<>();

    static Timetable read(Json data) {
        var timetable = new Timetable();
        var slots = data.byId("slots", (row, index) -> {
            var slot = new Slot();
            slot.index = index;
            slot.day = row.integer("day");
            slot.period = row.integer("period");
            if (slot.period >= TimetableRules.MAX_PERIODS) throw new IllegalArgumentException("Days are too long.");
            return slot;
        });
        timetable.slots = new ArrayList<>(slots.values());
        for (var row : data.rows("rooms")) {
            var room = new Room();
            room.id = row.text("id");
            room.seats = row.integer("seats");
            room.inSlot = keys(slots.size());
            timetable.rooms.add(room);
        }
        int days = timetable.slots.getLast().day + 1;
        var curricula = data.byId("curricula", (row, index) -> keys(days));
        var teachers = new HashMap<String, Object[]>();
        var courses = data.byId("courses", (row, index) -> {
            var course = new Course();
            course.id = row.text("id");
            course.students = row.integer("students");
            course.minDays = row.integer("minDays");
            course.difficulty = row.texts("curricula").size() * slots.size() + row.texts("unavailable").size();
            course.teacherInSlot = teachers.computeIfAbsent(row.text("teacher"), teacher -> keys(slots.size()));
            course.unavailable = new boolean[slots.size()];
            for (var slot : row.texts("unavailable")) course.unavailable[slots.get(slot).index] = true;
            for (var curriculum : row.texts("curricula")) {
                var membership = new Membership();
                membership.course = course;
                membership.curriculumOnDay = curricula.get(curriculum);
                timetable.memberships.add(membership);
            }
            return course;
        });
        for (var row : data.rows("lectures")) {
            var lecture = new Lecture();
            lecture.course = courses.get(row.text("course"));
            timetable.lectures.add(lecture);
        }
        return timetable;
    }

    @Override
    String write() {
        var text = new StringBuilder();
        for (var lecture : lectures) {
            var slot = lecture.slot;
            text.append("%s %s %d %d\n".formatted(lecture.course.id, lecture.room.id, slot.day, slot.period));
        }
        return text.toString();
    }
}
