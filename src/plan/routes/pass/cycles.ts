// Partners that wait for each other can form a cycle. The pass counts how often the longest chain of shadows up to
// each stop crosses between partners, and in a cycle that depth never settles.
import { NONE } from '../../../problem/dataset.js';
import { add, and, max, min, ne, or, select, ZERO } from '../../ir/algebra.js';
import type { Expr } from '../../ir/expr.js';
import { shadowKey } from '../../layout.js';
import { Unfit } from '../plan.js';
import { byStand } from '../sums.js';
import type { PassReader, PassValues } from './values.js';

const DEPTHS = { min: 0, max: 2 ** 30 };

export interface Cycles {
  /** What the pass must carry to see them. */
  readonly depth: Expr;
  readonly waitsForPartner: Expr;
}

/** Throws if the model's shadows can form a cycle that the pass would miss. */
export function cyclesOf(values: PassValues): Cycles {
  const { context, list, model } = values.subject;
  const looping = model.shadows.filter(
    ({ table, field }) => context.layout.shadows.get(shadowKey(table, field))!.loop !== undefined,
  );
  if (looping.some(({ table }) => table !== list.elements.name)) throw new Unfit();
  for (const { field } of looping) {
    const lowered = Object.values(byStand((stand) => values.reader(stand).ownShadow(field).value));
    values.neededBy(lowered);
  }
  const { partnerReads } = values.reader('middle');
  const reads = looping.flatMap(({ field }) => partnerReads.get(field)!);
  const waitsForPartner = or(...reads.map(({ row }) => ne(row, NONE)));

  const before = (reader: PassReader): Expr => reader.valueAt(-1, '#depth', DEPTHS, after);
  const after = (reader: PassReader): Expr =>
    reads.reduce((depth, { row, field }) => {
      const isRead = and(ne(row, NONE), ne(values.partnerOwner, NONE));
      const partners = partnerReads.get(field)?.length
        ? values.symbolFor('partner', '#depth after', DEPTHS, after)
        : values.symbolFor('partner', '#depth before', DEPTHS, before);
      return max(depth, select(isRead, min(add(partners, 1), DEPTHS.max), ZERO));
    }, before(reader));
  return { depth: reads.length > 0 ? after(values.reader('middle')) : ZERO, waitsForPartner };
}
