// The solution quality that the default configuration aims for, on one thread.

export interface Target {
  readonly family: string;
  readonly files: readonly string[];
  readonly time: string;
  /** How the files' results are judged together: by the worst gap, the mean gap or the summed cost. */
  readonly measure: 'gap' | 'mean gap' | 'total cost';
  /** Gaps are in percent. Without a limit, being feasible is enough. */
  readonly limit?: number;
  /** The costs to measure gaps against, where the manifest's best known values are not meant. */
  readonly references?: readonly number[];
}

const rosters = (...numbers: number[]) => numbers.map((number) => `Instance${number}.txt`);

export const targets: readonly Target[] = [
  {
    family: 'cloud',
    files: [100, 400, 1600].map((computers) => `${computers}computers-${3 * computers}processes.json`),
    time: '10s',
    measure: 'gap',
    limit: 1.5,
    // What a C++ program written for this problem reaches in the same time.
    references: [108_880, 429_440, 1_758_400],
  },
  {
    family: 'timetabling',
    files: [1, 2, 3, 4, 5, 6, 7].map((number) => `comp0${number}.ctt`),
    time: '10s',
    measure: 'total cost',
    limit: 700,
  },
  { family: 'rostering', files: rosters(2, 4, 5, 8, 10, 12, 15, 19), time: '10s', measure: 'mean gap', limit: 9 },
  { family: 'rostering', files: rosters(20, 24), time: '60s', measure: 'gap' },
  {
    family: 'cvrp',
    files: ['101-k25', '200-k36', '303-k21', '502-k39', '1001-k43'].map((size) => `X-n${size}.vrp`),
    time: '10s',
    measure: 'mean gap',
    limit: 0.9,
  },
  { family: 'cvrp', files: ['Antwerp1.vrp'], time: '60s', measure: 'gap', limit: 5 },
  {
    family: 'vrptw',
    files: ['C101.txt', 'R101.txt', 'R201.txt', 'RC208.txt'],
    time: '10s',
    measure: 'mean gap',
    limit: 0.7,
  },
  { family: 'vrptw', files: ['C1_10_1.txt', 'R1_10_1.txt'], time: '60s', measure: 'mean gap', limit: 3.5 },
  { family: 'tsp', files: ['pr1002.tsp'], time: '10s', measure: 'gap', limit: 2 },
  { family: 'tsp', files: ['usa13509.tsp'], time: '60s', measure: 'gap', limit: 5 },
  { family: 'jobshop', files: ['ft10', 'la16', 'la40'], time: '10s', measure: 'mean gap', limit: 3 },
];
