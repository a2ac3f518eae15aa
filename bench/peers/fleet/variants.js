// The variants of routing that are compared, and the peers that can state each.
import { FEATURES } from './requests.js';

const BOTH = ['vroom', 'pyvrp'];
const BASE = ['deliveries', 'windows', 'shifts'];

/** With a `rounding`, PyVRP reads the file itself. The variants with `features` are generated requests. */
export const variants = {
  cvrp: { peers: BOTH, files: ['X-n200-k36.vrp', 'X-n303-k21.vrp'] },
  vrptw: { peers: BOTH, files: ['R201.txt', 'RC208.txt'] },
  pdptw: { peers: BOTH, files: ['lr1_2_5.txt', 'lr1_4_1.txt', 'lrc2_4_1.txt'] },
  hfvrp: { peers: BOTH, files: ['X115-HVRP.vrp', 'X401-FSMFD.vrp'], rounding: 'exact' },
  mdvrptw: { peers: ['pyvrp'], files: ['PR11A.vrp', 'PR24A.vrp'], rounding: 'exact' },
  pcvrptw: { peers: ['pyvrp'], files: ['C2_10_4.vrp', 'R1_10_1.vrp'], rounding: 'dimacs' },
  mtvrptwr: { peers: ['pyvrp'], files: ['R201R0.5.vrp', 'R2_2_01R0.5.vrp'], rounding: 'dimacs' },
  windows: { peers: BOTH, features: BASE },
  'several-windows': { peers: BOTH, features: [...BASE, 'several windows'] },
  backhauls: { peers: BOTH, features: [...BASE, 'pickups'] },
  shipments: { peers: BOTH, features: [...BASE, 'shipments'] },
  breaks: { peers: ['vroom'], features: [...BASE, 'breaks'] },
  everything: { peers: ['vroom'], features: FEATURES },
};

export const REQUEST_SIZE = { tasks: 200, vehicles: 28 };
