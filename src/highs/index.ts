export { optimalityGap, type OptimalityGap } from './gap.js';
export { highsRelaxation } from './relaxation.js';
