// The pack that only tests and benchmarks load.
export * from '../testing/list-replay';
export * from '../testing/replay';
export { applyCheapestPair, applyRouteInsertion, priceRouteInsertion } from '../testing/route-insertion';
export * from '../testing/route-replay';
export * from '../testing/readings';
export { moveRange } from '../solution/links';
export { listAt } from '../solution/lists';
