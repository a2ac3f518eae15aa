// The limit on the length of a stream, which keeps planning and linking short whatever a loop in a model builds.
import { ModelError } from '../errors.js';
import type { StreamNode } from './nodes.js';

const MAX_STEPS = 500;

const sizes = new WeakMap<StreamNode, number>();

function sizeOf(node: StreamNode): number {
  if (!sizes.has(node)) {
    const inputs = 'input' in node ? [node.input] : 'left' in node ? [node.left, node.right] : [];
    sizes.set(
      node,
      inputs.reduce((size, input) => size + sizeOf(input), 1),
    );
  }
  return sizes.get(node)!;
}

export function checkSize(node: StreamNode): void {
  if (sizeOf(node) <= MAX_STEPS) return;
  throw new ModelError(
    `The stream has more than ${MAX_STEPS} steps, counting an input each time it is used. ` +
      'Put the cases in a table and join with it.',
  );
}
