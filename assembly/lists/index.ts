export { insertAfter, moveRange, reverseRange, unassignElement } from './links';
export { addList, awaitsList, CLOSED, listAt, openLists, pinList, setNeighbours } from './store';
