// The pack for models that are schedules. Other packs call what it exports only for such models, and hold no copies.
export { scheduleIsWhole, setObjective } from '../evaluators/schedule';
export { openProject, pickModeChange, pickReordering } from '../scheduling/project/project';
export { openTasks, setModeLists, setModeTimes, setProfile, setTask } from '../scheduling/project/tasks';
export { openFlowShop, pickBestInsertion } from '../scheduling/queues/flow-shop';
export { addOperation, addPrecedence, openGraph } from '../scheduling/queues/graph';
export { openJobShop, pickReinsertion } from '../scheduling/queues/job-shop';
export {
  annealFlowShop,
  annealJobShop,
  annealProject,
  constructFlowShop,
  constructJobShop,
  constructProject,
} from '../search/scheduling';
