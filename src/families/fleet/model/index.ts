// Builds a model from the features that a request uses, and no others, since the plainest shapes are priced fastest.
import type { Fleet } from '../fleet.js';
import { addStartsWithBreaks } from './breaks.js';
import { addClock, addDeadlines, addStarts } from './clock.js';
import { addCosts } from './costs.js';
import { Draft, type Fields } from './draft.js';
import { addDuration } from './duration.js';
import { addLoads } from './loads.js';
import { addLimits, addShipments, addSkills, addUnserved } from './orders.js';
import { addTravel } from './travel.js';

export function buildModel(fleet: Fleet, own: { readonly stops?: Fields; readonly vehicles?: Fields } = {}) {
  const draft = new Draft(fleet);
  const travel = addTravel(draft);
  addSkills(draft);
  addLoads(draft);
  addShipments(draft);
  addLimits(draft, travel);
  const clock = addClock(draft, travel);
  const hasBreaks = fleet.vehicles.some(({ breaks }) => breaks.length > 0);
  const ends = (hasBreaks ? addStartsWithBreaks : addStarts)(draft, clock);
  addDeadlines(draft, clock, ends);
  const idle = addDuration(draft, clock, ends);
  addUnserved(draft);
  addCosts(draft, clock, idle);
  return draft.finish(own);
}
