package peer;

import ai.timefold.solver.core.api.domain.entity.PlanningEntity;
import ai.timefold.solver.core.api.domain.solution.PlanningEntityCollectionProperty;
import ai.timefold.solver.core.api.domain.solution.PlanningSolution;
import ai.timefold.solver.core.api.domain.solution.ProblemFactCollectionProperty;
import ai.timefold.solver.core.api.domain.valuerange.ValueRangeProvider;
import ai.timefold.solver.core.api.domain.variable.PlanningVariable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;

/** One entity for each day that an employee may work. Its shift is unassigned on a day off. */
@PlanningSolution
public class Roster extends Plan {
    public static final class Shift {
        String id;
        int index, minutes;
        boolean[] notFollowedBy;
        Cover[] coverOnDay;
    }

    public static final class Cover {
        int required, underWeight, overWeight;
    }

    /** The most shifts of one type that one employee may work. */
    public static final class Quota {
        int shifts;
    }

    public static final class Employee {
        String id;
        int maxMinutes, minMinutes, maxRun, minRun, minRest, maxWeekends, days, typicalShiftMinutes;
        Quota[] quotas;
        Object[] onDay;
    }

    @PlanningEntity
    public static class Assignment {
        Employee employee;
        int day;
        /** The weight of the requests that each shift would break. The last entry is for no shift. */
        int[] requestCosts;
        @ValueRangeProvider
        public List<Shift> permitted;
        @PlanningVariable(allowsUnassigned = true)
        public Shift shift;

        long requestCost() {
            return requestCosts[shift == null ? requestCosts.length - 1 : shift.index];
        }
    }

    @ProblemFactCollectionProperty
    public List<Employee> employees;
    @ProblemFactCollectionProperty
    public List<Cover> covers = new ArrayList<>();
    /** The weights of requests to work on a fixed day off, which no roster can meet. */
    @ProblemFactCollectionProperty
    public List<LostRequest> lostRequests = new ArrayList<>();
    @PlanningEntityCollectionProperty
    public List<Assignment> assignments = new ArrayList<>();

    public static final class LostRequest {
        int weight;
    }

    static Roster read(Json data) {
        var roster = new Roster();
        var parameters = data.row("parameters");
        var shiftIds = data.rows("shifts").stream().map(row -> row.text("id")).toList();
        var shifts = data.byId("shifts", (row, index) -> {
            var shift = new Shift();
            shift.id = row.text("id");
            shift.index = index;
            shift.minutes = row.integer("minutes");
            shift.notFollowedBy = new boolean[shiftIds.size()];
            for (var next : row.texts("notFollowedBy")) shift.notFollowedBy[shiftIds.indexOf(next)] = true;
            shift.coverOnDay = new Cover[parameters.integer("days")];
            return shift;
        });
        for (var row : data.rows("covers")) {
            var cover = new Cover();
            cover.required = row.integer("required");
            cover.underWeight = row.integer("underWeight");
            cover.overWeight = row.integer("overWeight");
            shifts.get(row.text("shift")).coverOnDay[row.integer("day")] = cover;
            roster.covers.add(cover);
        }
        var employees = data.byId("employees", (row, index) -> readEmployee(row, parameters));
        roster.employees = new ArrayList<>(employees.values());

        var open = new HashMap<String, Assignment>();
        for (var row : data.rows("assignments")) {
            if (row.texts("permitted").isEmpty()) continue;
            var assignment = new Assignment();
            assignment.employee = employees.get(row.text("employee"));
            assignment.day = row.integer("day");
            assignment.permitted = row.texts("permitted").stream().map(shifts::get).toList();
            assignment.requestCosts = new int[shifts.size() + 1];
            open.put(employeeDay(row), assignment);
            roster.assignments.add(assignment);
        }
        for (var row : data.rows("onRequests")) {
            var assignment = open.get(employeeDay(row));
            if (assignment == null) {
                var lost = new LostRequest();
                lost.weight = row.integer("weight");
                roster.lostRequests.add(lost);
                continue;
            }
            for (int shift = 0; shift <= shifts.size(); shift++) {
                if (shift != shifts.get(row.text("shift")).index) assignment.requestCosts[shift] += row.integer("weight");
            }
        }
        for (var row : data.rows("offRequests")) {
            var assignment = open.get(employeeDay(row));
            if (assignment != null) assignment.requestCosts[shifts.get(row.text("shift")).index] += row.integer("weight");
        }
        return roster;
    }

    private static String employeeDay(Json row) {
        return row.text("employee") + " " + row.text("day");
    }

    private static Employee readEmployee(Json row, Json parameters) {
        var employee = new Employee();
        employee.id = row.text("id");
        employee.maxMinutes = row.integer("maxMinutes");
        employee.minMinutes = row.integer("minMinutes");
        employee.maxRun = row.integer("maxRun");
        employee.minRun = row.integer("minRun");
        employee.minRest = row.integer("minRest");
        employee.maxWeekends = row.integer("maxWeekends");
        employee.days = parameters.integer("days");
        employee.typicalShiftMinutes = parameters.integer("typicalShiftMinutes");
        employee.onDay = keys(employee.days + 1);
        employee.quotas = row.texts("maxShifts").stream().map(most -> {
            var quota = new Quota();
            quota.shifts = Integer.parseInt(most);
            return quota;
        }).toArray(Quota[]::new);
        return employee;
    }

    @Override
    String write() {
        var text = new StringBuilder();
        for (var employee : employees) {
            var plan = new String[employee.days];
            Arrays.fill(plan, "");
            for (var assignment : assignments) {
                if (assignment.employee == employee && assignment.shift != null) plan[assignment.day] = assignment.shift.id;
            }
            text.append(employee.id).append(',').append(String.join(",", plan)).append('\n');
        }
        return text.toString();
    }
}
