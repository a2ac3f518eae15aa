import { defineModel, id, int, variable } from 'plankiln';
import { parcels } from '../cli/support.js';

export { parcels };

/** On `parcels`: 11 with the heavy parcel in the cheap van, 17 the other way round, and infeasible with both in one. */
export const modelNaming = (postage: string) =>
  defineModel({
    vans: { id: id(), rate: int() },
    parcels: { id: id(), weight: int(), van: variable('vans') },
  }).constraints(({ forEach, forEachPair }) => ({
    'Shared van': forEachPair('parcels', (a, b) => a.van.eq(b.van)).penalize('hard'),
    [postage]: forEach('parcels').penalize('soft', (parcel) => parcel.weight.times(parcel.van.rate)),
  }));

export const model = modelNaming('Postage');

const VANS = { 11: ['cheap', 'dear'], 17: ['dear', 'cheap'], infeasible: ['cheap', 'cheap'] };

/** A configuration whose runs end on these outcomes in turn. 'fail' throws. */
export function scripted(...outcomes) {
  let turn = 0;
  function place({ director }) {
    const outcome = outcomes[turn++ % outcomes.length];
    if (outcome === 'fail') throw new Error('out of luck');
    ['heavy', 'light'].forEach((parcel, index) => director.setVariable('parcels', parcel, 'van', VANS[outcome][index]));
  }
  return { phases: [{ type: 'custom', commands: [place] }] };
}

export const quick = { model, problems: [{ name: 'two', problem: parcels }], warmUp: 0 };
