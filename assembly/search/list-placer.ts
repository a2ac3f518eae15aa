// Construction for a list variable. No constraint sees an element until its own variables have values too, so these are
// chosen with the place, in passes: the places, the values of each variable that it lacks, the places again, and at last,
// if it is optional, no place.
import { pickValue } from '../moves/basic/draw';
import {
  addListEnds,
  addPlacesNear,
  addRandomPlaces,
  CANDIDATE_PLACES,
  listAllPlaces,
  ownerAt,
  previousAt,
} from '../moves/list/candidates';
import { closesCycle } from '../operators/shadows/critical';
import { SliceEnd } from '../runtime/counters';
import { intAt, setInt } from '../runtime/memory';
import { assign, copyCells, NONE, recordOf } from '../solution/entities';
import { insertAfter } from '../solution/links';
import { List, listAt } from '../solution/lists';
import { choiceAt, choiceCount, variableAt } from '../solution/variables';
import { Choice, CONSTRUCTION, constructWith, judgeCandidate, lacks } from './construction';
import * as tuned from './parameters';


@unmanaged
class ListPlacer {
  list: List;
  /** The variables of the elements' table. */
  firstVariable: i32;
  variables: i32;
  /** Samples of the lists' ends start here, since the lists before it are likely to be full. */
  frontier: i32;

  /** How far the element being tried has got. The pass is NONE before it has begun. */
  pass: i32;
  samples: i32;
  candidate: i32;
  candidates: i32;
  lacksValues: bool;

  private beginElement(entity: i32): void {
    const cells = CONSTRUCTION.best.cells;
    copyCells(cells, recordOf(entity));
    this.lacksValues = false;
    for (let index = 0; index < this.variables; index++) {
      const variable = variableAt(this.firstVariable + index);
      if (!lacks(variable, entity)) continue;
      setInt(cells, variable.cell, choiceAt(variable, entity, 0));
      this.lacksValues = true;
    }
    this.samples = this.pass = this.candidate = 0;
    this.candidates = this.listPlaces(entity);
  }

  private listPlaces(entity: i32): i32 {
    const list = this.list;
    const most = CONSTRUCTION.mostCandidates;
    if (listAllPlaces(list, entity - list.elements, most)) this.samples = tuned.MOST_SAMPLE_ROUNDS;
    else {
      if (this.samples == 0) addPlacesNear(list, entity - list.elements, most >> 1);
      addListEnds(list, this.frontier + this.samples++ * (most >> 1), (CANDIDATE_PLACES.count + most) >> 1);
      addRandomPlaces(list, most);
    }
    return CANDIDATE_PLACES.count;
  }

  /** Returns false when the element has been through all the passes. */
  private nextPass(entity: i32): bool {
    const variables = this.variables;
    this.candidate = 0;
    if (this.pass == 0 && CONSTRUCTION.bestBreaksHard && this.samples < CONSTRUCTION.mostSamples)
      this.candidates = this.listPlaces(entity);
    else if (++this.pass <= variables) {
      const variable = variableAt(this.firstVariable + this.pass - 1);
      this.candidates = lacks(variable, entity) ? min(choiceCount(variable, entity), CONSTRUCTION.mostCandidates) : 0;
    } else
      this.candidates =
        this.pass == variables + 1 ? i32(this.lacksValues) * CANDIDATE_PLACES.count : this.list.optional;
    return this.pass <= variables + 2;
  }

  private write(entity: i32, cells: usize, owner: i32, previous: i32): void {
    for (let index = 0; index < this.variables; index++) {
      const cell = variableAt(this.firstVariable + index).cell;
      assign(entity, cell, intAt(cells, cell));
    }
    if (owner != NONE) insertAfter(this.list, entity - this.list.elements, owner, previous);
  }

  /** Returns whether it is good enough to end the element's search. */
  private tryCandidate(entity: i32): bool {
    const best = CONSTRUCTION.best;
    const candidate = this.candidate++;
    const variesValue = this.pass > 0 && this.pass <= this.variables;
    const owner = variesValue ? best.owner : this.pass == this.variables + 2 ? NONE : ownerAt(candidate);
    const previous = variesValue ? best.previous : previousAt(candidate);
    this.write(entity, best.cells, owner, previous);
    if (variesValue) {
      const variable = variableAt(this.firstVariable + this.pass - 1);
      const isSampling = choiceCount(variable, entity) > this.candidates;
      assign(entity, variable.cell, isSampling ? pickValue(variable, entity) : choiceAt(variable, entity, candidate));
    }
    return judgeCandidate(entity, owner, previous, owner != best.owner || this.list.openCount == 1, closesCycle());
  }

  tryNext(entity: i32): bool {
    if (this.pass == NONE) this.beginElement(entity);
    if (this.candidate < this.candidates ? !this.tryCandidate(entity) : this.nextPass(entity)) return true;
    this.pass = NONE;
    return false;
  }

  place(entity: i32, choice: Choice): void {
    this.write(entity, choice.cells, choice.owner, choice.previous);
    if (choice.owner != NONE && choice.previous == NONE) this.frontier = max(choice.owner - 1, 0);
  }
}

const LIST_PLACER = changetype<ListPlacer>(memory.data(offsetof<ListPlacer>(), 8));

export function beginListPlacer(list: i32, firstVariable: i32, variables: i32): void {
  LIST_PLACER.list = listAt(list);
  LIST_PLACER.firstVariable = firstVariable;
  LIST_PLACER.variables = variables;
  LIST_PLACER.frontier = 0;
  LIST_PLACER.pass = NONE;
}

export function constructList(): SliceEnd {
  return constructWith(LIST_PLACER);
}
