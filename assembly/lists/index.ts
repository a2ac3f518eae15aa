export { MOST_PLACES } from './candidates';
export { beginListConstruction, configureListConstruction, constructList } from './construction';
export { insertAfter, moveRange, reverseRange, unassignElement } from './links';
export { pickListMove, proposeListMove, writeListMove } from './propose';
export { addList, awaitsList, CLOSED, listAt, openLists, pinList, setNeighbours } from './store';
