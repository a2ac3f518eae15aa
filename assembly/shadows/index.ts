export {
  beginRefresh,
  endRefresh,
  freshValue,
  hasStaleShadow,
  isRefreshing,
  setShadow,
  staleCell,
  staleEntity,
  staleValue,
} from './cells';
export { LINK_BYTES, markLink, updateChain } from './chain';
export { lateRow, shadowAt } from './critical';
export { countEdge, markPosition, markTask, positionOfTask, releaseEdge, TASK_BYTES, updateGraph } from './graph';
export { eachHolder, eachMember, fileHolder, HOLDING_BYTES } from './hops';
