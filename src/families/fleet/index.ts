import type { Facts, Model, Problem, Schema, Solution } from '../api.js';
import { Entry } from '../text/entry.js';
import { checkRequest } from './check.js';
import type { FleetSchema } from './model/draft.js';
import { buildModel } from './model/index.js';
import { reportOf } from './report.js';
import type { FleetReport, FleetRequest } from './request.js';

type Fields = Schema[string];
type NoFields = Record<never, never>;

type Extended<Stops extends Fields, Vehicles extends Fields> = {
  places: FleetSchema['places'];
  vehicles: FleetSchema['vehicles'] & Vehicles;
  stops: FleetSchema['stops'] & Stops;
};

/** A model that is made for one request, with its data. */
export interface FleetProblem<S extends Schema = FleetSchema> {
  readonly model: Model<S>;
  readonly problem: Problem<S>;
  /** The routes of a solution with their times, loads and costs, and why each unserved stop is unserved. */
  report(solution: Solution<S> | Problem<S>): FleetReport;
}

/**
 * The model and the problem for a fleet's work. `fields` declares facts of your own, for the rules that you add.
 * Throws `ProblemError` or `LimitError`.
 *
 * @example
 * const { model, problem, report } = defineFleet({ matrices: { car: { durations } }, vehicles, stops });
 * const { solution } = await solve(model, problem, { termination: { time: '5s' } });
 * const { routes, unserved } = report(solution);
 */
export function defineFleet<Stops extends Fields = NoFields, Vehicles extends Fields = NoFields>(
  request: NoInfer<FleetRequest<Facts<{ own: Stops }, 'own'>, Facts<{ own: Vehicles }, 'own'>>>,
  fields: { readonly stops?: Stops; readonly vehicles?: Vehicles } = {},
): FleetProblem<Extended<Stops, Vehicles>> {
  const { stops, vehicles } = new Entry(fields, ['fields']).fields(['stops', 'vehicles']);
  const fleet = checkRequest(request, { stops: stops.given?.keys() ?? [], vehicles: vehicles.given?.keys() ?? [] });
  const plain: FleetProblem = { ...buildModel(fleet, fields), report: (solution) => reportOf(fleet, solution) };
  return plain as unknown as FleetProblem<Extended<Stops, Vehicles>>;
}
