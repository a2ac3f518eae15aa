import type { Hop, PlanVariable } from '../plan/ir/plan.js';
import { LINK } from '../plan/records.js';
import { NONE } from '../problem/dataset.js';
import type { Store } from './store.js';

type Visitor = (row: number) => void;

/** Follows a plan's hops through the present records, from a changed row to the rows that read it. */
export class Hops {
  private readonly holders = new Map<PlanVariable, Map<number, Set<number>>>();

  constructor(private readonly store: Store) {}

  follow(hops: readonly Hop[], visit: Visitor): Visitor {
    return hops.reduceRight((next, hop) => this.step(hop, next), visit);
  }

  private step(hop: Hop, visit: Visitor): Visitor {
    const { store } = this;
    switch (hop.kind) {
      case 'cell':
        return (row) => {
          const reached = store.read(hop.table, row, hop.cell);
          if (reached !== NONE) visit(reached);
        };
      case 'former':
        // Its watcher gives the row that the cell held.
        return visit;
      case 'lists': {
        const { starts, items } = hop.lists;
        return (row) => {
          for (let at = starts[row]!; at < starts[row + 1]!; at++) visit(items[at]!);
        };
      }
      case 'members': {
        const { owners, ownerCell, elements, elementCell } = hop.list;
        return (owner) => {
          let element = store.read(owners, owner, ownerCell);
          for (; element !== NONE; element = store.read(elements, element, elementCell + LINK.next)) visit(element);
        };
      }
      case 'holders': {
        const holders = this.holdersOf(hop.variable);
        return (row) => {
          for (const holder of holders.get(row) ?? []) visit(holder);
        };
      }
    }
  }

  private holdersOf(variable: PlanVariable): Map<number, Set<number>> {
    const known = this.holders.get(variable);
    if (known) return known;
    const { table, cell } = variable;
    const holders = new Map<number, Set<number>>();
    const file = (row: number) => {
      const value = this.store.read(table, row, cell);
      if (!holders.get(value)?.add(row)) holders.set(value, new Set([row]));
    };
    for (let row = 0; row < table.rows; row++) file(row);
    this.store.watch(table, cell, (row, before) => {
      holders.get(before)!.delete(row);
      file(row);
    });
    this.holders.set(variable, holders);
    return holders;
  }
}
