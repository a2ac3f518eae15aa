export { MOST_PLACES } from './candidates';
export { beginListConstruction, configureListConstruction, constructList } from './construction';
export { insertAfter, moveRange, reverseRange, unassignElement } from './links';
export { pickListMove, proposeListMove, writeListMove } from './propose';
// These two are exported to stay functions of their own, which keeps the code of the usual moves lean.
export { kOpt } from './k-opt';
export { ruinStrings } from './ruin';
export { addList, awaitsList, CLOSED, listAt, openLists, pinList, setNeighbours } from './store';
