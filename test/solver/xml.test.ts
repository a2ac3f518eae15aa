import { expect, test } from 'vitest';
import { ConfigError, createSolver } from '../../src/index.js';
import { readSolverConfig } from '../../src/xml/index.js';
import { packing, parcels } from './support.js';

const read = (body: string) => readSolverConfig(`<solver>${body}</solver>`).config;
const searchOf = (body: string) => read(`<localSearch>${body}</localSearch>`).phases![0];

test('a whole file is read, reports what concerns Java, and solves', async () => {
  const { config, ignored } = readSolverConfig<any>(`<?xml version="1.0" encoding="UTF-8"?>
    <solver xmlns="https://timefold.ai/xsd/solver" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
        xsi:schemaLocation="https://timefold.ai/xsd/solver https://timefold.ai/xsd/solver/solver.xsd">
      <!-- <daemon>true</daemon> -->
      <environmentMode>FAST_ASSERT</environmentMode>
      <randomSeed>42</randomSeed>
      <solutionClass>org.acme.Packing</solutionClass>
      <entityClass>org.acme.Item</entityClass>
      <scoreDirectorFactory><constraintProviderClass>org.acme.Rules</constraintProviderClass></scoreDirectorFactory>
      <termination><minutesSpentLimit>1</minutesSpentLimit><secondsSpentLimit>30</secondsSpentLimit></termination>
      <customPhase>
        <customPhaseCommandClass>org.acme.Greet</customPhaseCommandClass>
        <customProperties><property name="word" value="fish &amp; chips"/><times>2</times></customProperties>
      </customPhase>
      <constructionHeuristic>
        <constructionHeuristicType>WEAKEST_FIT</constructionHeuristicType>
        <forager><pickEarlyType>FIRST_FEASIBLE_SCORE</pickEarlyType></forager>
      </constructionHeuristic>
      <localSearch>
        <termination><stepCountLimit><![CDATA[25]]></stepCountLimit></termination>
        <acceptor><entityTabuSize>2</entityTabuSize><lateAcceptanceSize>50</lateAcceptanceSize></acceptor>
        <forager><acceptedCountLimit>4</acceptedCountLimit></forager>
      </localSearch>
    </solver>`);
  expect(ignored).toEqual(['solver/solutionClass', 'solver/entityClass', 'solver/scoreDirectorFactory']);
  expect(config).toEqual({
    assertions: 'step',
    seed: 42,
    termination: { time: 90_000 },
    phases: [
      { type: 'custom', commands: ['org.acme.Greet'], properties: { word: 'fish & chips', times: '2' } },
      { type: 'construction', algorithm: 'weakestFit', pickEarly: 'firstFeasible' },
      {
        type: 'lateAcceptance',
        size: 50,
        tabu: { entities: 2 },
        forager: { acceptedCountLimit: 4 },
        termination: { steps: 25 },
      },
    ],
  });
  let given;
  const Greet = {
    properties: { word: { type: 'string' }, times: { type: 'integer' } },
    run: (context: any) => (given = context.properties),
  };
  const { reason } = await createSolver(packing, { ...config, registered: { Greet } } as any).solve(parcels(4, 12));
  expect([given, reason]).toEqual([{ word: 'fish & chips', times: 2 }, 'step limit']);
});

test('terminations combine with AND and nest', () => {
  const { termination } = read(`<termination>
    <terminationCompositionStyle>AND</terminationCompositionStyle>
    <bestScoreFeasible>true</bestScoreFeasible>
    <termination>
      <unimprovedSpentLimit>PT5S</unimprovedSpentLimit><bestScoreLimit>0hard/*soft</bestScoreLimit>
      <diminishedReturns><slidingWindowSeconds>9</slidingWindowSeconds></diminishedReturns>
    </termination>
  </termination>`);
  expect(termination).toEqual({
    all: [{ feasible: true }, { unimprovedTime: 5000, score: '0hard/*soft', diminishedReturns: { window: 9000 } }],
  });
});

test.each([
  ['', { type: 'localSearch' }],
  ['<localSearchType>VARIABLE_NEIGHBORHOOD_DESCENT</localSearchType>', { type: 'variableNeighborhoodDescent' }],
  ['<acceptor><entityTabuRatio>0.02</entityTabuRatio></acceptor>', { type: 'tabuSearch', tabu: { entityRatio: 0.02 } }],
  [
    '<acceptor><acceptorType>DIVERSIFIED_LATE_ACCEPTANCE</acceptorType><lateAcceptanceSize>9</lateAcceptanceSize></acceptor>',
    { type: 'diversifiedLateAcceptance', size: 9 },
  ],
  [
    '<acceptor><simulatedAnnealingStartingTemperature>2hard/9soft</simulatedAnnealingStartingTemperature></acceptor>',
    { type: 'simulatedAnnealing', startingTemperature: '2hard/9soft' },
  ],
  [
    '<acceptor><stepCountingHillClimbingSize>9</stepCountingHillClimbingSize></acceptor>',
    { type: 'stepCounting', size: 9 },
  ],
])('the local search %j is %j', (body, expected) => expect(searchOf(body)).toEqual(expected));

test('an exhaustive search is an exact phase', () => {
  const { phases } = read(
    '<exhaustiveSearch><exhaustiveSearchType>BRUTE_FORCE</exhaustiveSearchType></exhaustiveSearch>',
  );
  expect(phases).toEqual([{ type: 'exact', feasibleOnly: false, exploration: 'bruteForce' }]);
});

test('a union shares its weight among its members', () => {
  const phase = searchOf(`<unionMoveSelector>
    <changeMoveSelector><fixedProbabilityWeight>2</fixedProbabilityWeight><valueSelector variableName="room"/></changeMoveSelector>
    <unionMoveSelector>
      <kOptListMoveSelector><fixedProbabilityWeight>3</fixedProbabilityWeight></kOptListMoveSelector>
      <moveIteratorFactory><moveIteratorFactoryClass>org.acme.Hop</moveIteratorFactoryClass></moveIteratorFactory>
    </unionMoveSelector>
  </unionMoveSelector>`);
  expect((phase as any).moves).toEqual([
    { kind: 'change', variable: 'room', weight: 2 },
    { kind: 'twoOpt', weight: 0.75 },
    { kind: 'custom', move: 'org.acme.Hop', weight: 0.25 },
  ]);
});

test.each([
  [
    '<localSearch><cartesianProductMoveSelector/></localSearch>',
    '<cartesianProductMoveSelector> in solver/localSearch is not supported.',
  ],
  ['<termination><secondSpentLimit>1</secondSpentLimit></termination>', 'Did you mean "secondsSpentLimit"?'],
  [
    '<localSearch><swapMoveSelector><selectionOrder>SORTED</selectionOrder></swapMoveSelector></localSearch>',
    'selectionOrder is "SORTED", which is not supported.',
  ],
  [
    '<localSearch><localSearchType>GREAT_DELUGE</localSearchType><acceptor><lateAcceptanceSize>1</lateAcceptanceSize></acceptor></localSearch>',
    'combines greatDeluge and lateAcceptance',
  ],
  ['<randomSeed>many</randomSeed>', 'solver/randomSeed is "many", but it must be a number.'],
  ['<randomSeed>1</randomSeed><randomSeed>2</randomSeed>', 'solver/randomSeed appears twice.'],
  ['\n<termination>\n</terminaton>', 'not well formed at line 3'],
])('%j is refused', (body, message) => {
  expect(() => read(body)).toThrow(ConfigError);
  expect(() => read(body)).toThrow(message);
});

test('another root and a document type are refused', () => {
  expect(() => readSolverConfig('<plannerBenchmark/>')).toThrow('must be one <solver>, but it is <plannerBenchmark>');
  expect(() => readSolverConfig('<!DOCTYPE solver [<!ENTITY a "b">]><solver/>')).toThrow(
    '<!DOCTYPE> is not supported.',
  );
});
