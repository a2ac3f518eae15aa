import { LimitError, ProblemError } from '../../api.js';
import type { Family, SourceOptions } from '../../family.js';
import { Entry } from '../../text/entry.js';
import { parseObject } from '../../text/json.js';
import { baseName } from '../../text/scanner.js';
import { checkRequest } from '../check.js';
import { taskFinder } from '../driven.js';
import type { FleetSchema } from '../model/draft.js';
import { buildModel } from '../model/index.js';
import { routesOf, withRoutes } from '../report.js';
import { AnswerWriter } from './answer.js';
import { readVroomRequest, tasksOfSteps } from './request.js';

/**
 * Fleet routing in VROOM's JSON, with the matrices in the request.
 *
 * @example
 * const [{ model, problem, write }] = vroom.read(text);
 */
export const vroom: Family<FleetSchema> = {
  name: 'vroom',
  detect: (text) => /"vehicles"\s*:/.test(text) && /"(jobs|shipments)"\s*:/.test(text),
  read(text, options = {}) {
    const document = parseObject(text, options);
    const source = inFile(options, () => readVroomRequest(document, options.onWarning));
    const fleet = inFile(options, () => checkRequest(source.request));
    const { model, problem } = buildModel(fleet);
    const writer = new AnswerWriter(fleet, source);
    return [
      {
        name: baseName(options, 'vroom'),
        model,
        problem,
        cost: (solution) => writer.cost(routesOf(fleet, solution)),
        write: (solution) => `${JSON.stringify(writer.answer(routesOf(fleet, solution)), null, 2)}\n`,
        readSolution(answerText, answerOptions = {}) {
          const routes = new Entry(parseObject(answerText, answerOptions)).at('routes');
          const [take, used] = [taskFinder(fleet.tasks), new Map<string, Entry>()];
          const read = (route: Entry) => {
            const id = route.at('vehicle');
            const vehicle = fleet.vehicles.find((each) => each.id === id.value);
            if (!vehicle) throw id.mustBe('the id of a vehicle of the request');
            id.claim(used);
            return [vehicle, tasksOfSteps(route.at('steps')).map(take)] as const;
          };
          return inFile(answerOptions, () => {
            if (!routes.given) throw routes.mustBe('a list');
            return withRoutes(fleet, problem, new Map(routes.items().map(read)));
          });
        },
      },
    ];
  },
};

/** Starts the message of any fault with the file's name. */
function inFile<Result>({ fileName }: SourceOptions, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    const isFault = error instanceof ProblemError || error instanceof LimitError;
    if (isFault && fileName !== undefined) error.message = `${fileName}: ${error.message}`;
    throw error;
  }
}
