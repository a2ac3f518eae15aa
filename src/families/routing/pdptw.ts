import type { Family } from '../family.js';
import type { FleetSchema } from '../fleet/model/draft.js';
import type { FleetShipment } from '../fleet/request.js';
import { MAX_CELLS } from '../text/limits.js';
import type { Line } from '../text/line.js';
import { baseName, isMostlyNumbers, numberRows, Scanner } from '../text/scanner.js';
import { fleetInstance, refuseRounding } from './fleet-instance.js';
import { readTime, windowOf } from './times.js';

const COLUMNS = ['task', 'x', 'y', 'demand', 'earliest', 'latest', 'service', 'pickup', 'delivery'] as const;

function isLiAndLim(text: string): boolean {
  const [head, depot] = numberRows(text, 2);
  return head?.length === 3 && depot?.length === COLUMNS.length && depot[0] === 0;
}

/**
 * Pickup and delivery with time windows, in Li and Lim's format. Fewer vehicles come first, and then less distance.
 *
 * @example
 * const [{ model, problem }] = pdptw.read(text);
 */
export const pdptw: Family<FleetSchema> = {
  name: 'pdptw',
  detect: isLiAndLim,
  read(text, options = {}) {
    refuseRounding('pdptw', options);
    const scanner = new Scanner(text, options);
    scanner.title(isMostlyNumbers);
    const head = scanner.next('the number of vehicles');
    const [count, capacity, speed] = head.fields(['vehicles', 'capacity', 'speed']);
    // The published files say 1, or 0 for the same.
    head.integer(speed, 'the speed', 0, 1);
    const rows = [scanner.next('the row of the depot'), ...scanner.lines()].map(readRow);
    head.limit(rows.length ** 2, 'distances', MAX_CELLS);

    const [depot, ...tasks] = rows;
    const shipments = tasks.flatMap((row): FleetShipment[] => {
      const other = partnerOf(row, rows);
      return row.pickup === 0 ? [{ pickup: row.call, delivery: other.call, amount: row.demand, required: true }] : [];
    });
    const vehicle = {
      start: 0,
      end: 0,
      shift: depot!.call.windows[0]!,
      capacity: head.integer(capacity, 'the capacity', 1),
    };
    const fleet = Math.min(head.integer(count, 'the number of vehicles', 1), rows.length);
    const vehicles = Array.from({ length: fleet }, (_, index) => ({ id: index + 1, ...vehicle }));
    const file = {
      name: baseName(options, 'pdptw'),
      points: rows,
      request: { vehicles, shipments, fewestVehicles: true },
    };
    // Rounded up, so that a route that is in time is so unrounded too.
    return [fleetInstance(file, { rounded: (length) => Math.ceil(1e4 * length) / 1e4, isCostExact: true })];
  },
};

function readRow(line: Line, index: number) {
  const [task, x, y, demand, earliest, latest, service, pickup, delivery] = line.fields(COLUMNS);
  if (line.integer(task, 'the task') !== index) {
    throw line.error(`expected task ${index}, but found ${task}. Rows count up from the depot, which is 0.`);
  }
  return {
    line,
    x: line.real(x, 'x'),
    y: line.real(y, 'y'),
    demand: line.integer(demand, 'the demand', -Number.MAX_SAFE_INTEGER),
    pickup: line.integer(pickup, 'the pickup'),
    delivery: line.integer(delivery, 'the delivery'),
    call: {
      id: index,
      place: index,
      windows: [windowOf(line, earliest, latest)],
      service: readTime(line, service, 'the service time'),
    },
  };
}

type Row = ReturnType<typeof readRow>;

function partnerOf({ line, call, pickup, delivery, demand }: Row, rows: readonly Row[]): Row {
  if ((pickup === 0) === (delivery === 0))
    throw line.error('a task must name either its pickup or its delivery, and have 0 for the other.');
  const [number, role] = pickup === 0 ? [delivery, 'delivery'] : [pickup, 'pickup'];
  const other = rows[number];
  if (!other)
    throw line.error(`the ${role} is task ${number}, but the last task is ${rows.length - 1}. Is the file cut short?`);
  if ((pickup === 0 ? other.pickup : other.delivery) !== call.id)
    throw line.error(`its ${role}, task ${number}, does not name task ${call.id}.`);
  if (demand !== -other.demand || (pickup === 0 && demand < 0)) {
    throw line.error(
      `the demand is ${demand}, and that of its ${role} is ${other.demand}. A delivery must take off what its pickup adds.`,
    );
  }
  return other;
}
