export { insertAfter, moveRange, reverseRange, unassignElement } from './links';
export { addList, CLOSED, listAt, openLists, pinList, setNeighbours } from './store';
