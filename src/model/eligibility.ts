// The hard constraint that `among` on the owner of a list's element stands for.
import { ModelError } from '../errors.js';
import { fieldOf, filtered, itemOf, literal, missing, negation, rowsIn, test } from './compose.js';
import type { ConstraintNode, SchemaNode, ScoreShape } from './nodes.js';

export function eligibilityConstraints(schema: SchemaNode, score: ScoreShape): ConstraintNode[] {
  return [...schema].flatMap(([table, fields]) =>
    [...fields].flatMap(([name, field]) => {
      if (field.kind !== 'owner' || field.among === undefined) return [];
      if (score.hardLevels === 0)
        throw new ModelError(`${table}.${name}: among needs a score with a hard level. Use the score 'hardSoft'.`);
      // An element that waits for another variable is in its list all the same.
      const elements = rowsIn(table, 'all');
      const element = itemOf(elements, 0);
      const owner = fieldOf(schema, element, name);
      const eligible = field.among.split('.').reduce((row, step) => fieldOf(schema, row, step), element);
      const isAllowed = test('orElse', test('contains', eligible, owner), missing(owner));
      return {
        name: `${table}.${name} among ${field.among}`,
        input: filtered(elements, negation(isAllowed)),
        level: 0,
        sign: -1,
        weight: literal(1),
        isBinding: true,
      } as const;
    }),
  );
}
