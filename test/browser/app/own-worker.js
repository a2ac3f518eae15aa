import { solve } from 'plankiln';
import model from './model.js';
import problem from './problem.js';

solve(model, problem, { termination: { moves: 2000 } })
  .catch((error) => ({ score: error.stack }))
  .then(({ score }) => globalThis.postMessage(`${score}`));
