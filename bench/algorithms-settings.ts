// One public instance of four families, and what suits the classic algorithms on each. The settings were chosen from
// a few trials of two seconds on that instance, with a seed that the comparison does not use.
import type { MoveConfig, Phase } from 'plankiln';

type Options<Type> = Omit<Phase & { type: Type }, 'type'>;

export interface Contest {
  readonly family: string;
  readonly file: string;
  /** The best published cost. */
  readonly known?: number;
  /** For every classic algorithm that names none of its own. */
  readonly moves: readonly MoveConfig[];
  readonly settings: { readonly [Type in (typeof CLASSICS)[number]]?: Options<Type> };
}

export const CLASSICS = [
  'hillClimbing',
  'tabuSearch',
  'lateAcceptance',
  'diversifiedLateAcceptance',
  'simulatedAnnealing',
  'greatDeluge',
  'stepCounting',
  'variableNeighborhoodDescent',
  'genetic',
] as const;

const plain: MoveConfig[] = [{ kind: 'change' }, { kind: 'swap' }];
const routeMoves = (['listChange', 'listSwap', 'subListChange', 'subListSwap', 'twoOpt', 'tailSwap'] as const).map(
  (kind) => ({ kind }),
);

export const contests: readonly Contest[] = [
  {
    family: 'cloud',
    file: '400computers-1200processes.json',
    moves: [...plain, { kind: 'pillarChange', weight: 0.25 }, { kind: 'pillarSwap', weight: 0.25 }],
    settings: {
      tabuSearch: { forager: { acceptedCountLimit: 200 } },
      lateAcceptance: { size: 10 },
      diversifiedLateAcceptance: { size: 2 },
      simulatedAnnealing: { startingTemperature: '0hard/100soft' },
      greatDeluge: { increment: '0hard/0.3soft' },
      genetic: { population: 4, mutations: 5, improvementMoves: 200_000 },
    },
  },
  {
    family: 'timetabling',
    file: 'comp04.ctt',
    known: 35,
    moves: plain,
    settings: {
      tabuSearch: { tabu: { entities: 3 }, forager: { acceptedCountLimit: 300 } },
      lateAcceptance: { size: 3 },
      simulatedAnnealing: { startingTemperature: '0hard/2soft', endingTemperature: '0hard/0.1soft' },
      stepCounting: { size: 250 },
      genetic: { population: 4, mutations: 5, improvementMoves: 100_000 },
    },
  },
  {
    family: 'rostering',
    file: 'Instance8.txt',
    known: 1300,
    moves: [...plain, { kind: 'blockSwap' }],
    settings: {
      lateAcceptance: { size: 200 },
      simulatedAnnealing: { startingTemperature: '0.3hard/100soft', endingTemperature: '0.05hard/1soft' },
      stepCounting: { size: 200 },
      genetic: { population: 4, mutations: 5, improvementMoves: 100_000 },
    },
  },
  {
    family: 'cvrp',
    file: 'X-n200-k36.vrp',
    known: 58_578,
    moves: [...routeMoves, { kind: 'listRuinRecreate', weight: 0.3 }],
    settings: {
      tabuSearch: { forager: { acceptedCountLimit: 300 } },
      lateAcceptance: { size: 100, moves: routeMoves },
      simulatedAnnealing: { startingTemperature: '0hard/100soft', endingTemperature: '0hard/3soft' },
      stepCounting: { size: 100 },
      genetic: { population: 4, mutations: 5, improvementMoves: 20_000 },
    },
  },
];
