// The standings of a race between the two back ends.
import type { SolveProgress } from 'plankiln';
import { COLOURS } from './chart.js';
import { byId, html } from './dom.js';
import { compact } from './format.js';

const BACKENDS = { wasm: 'WebAssembly', js: 'JavaScript' };
export type Backend = keyof typeof BACKENDS;
export type Standings = Partial<Record<Backend, Pick<SolveProgress, 'score' | 'stats'>>>;

export function showLanes(standings: Standings): void {
  const movesOf = (backend: Backend) => standings[backend]?.stats.moves ?? 0;
  const most = Math.max(1, movesOf('wasm'), movesOf('js'));
  const lanes = (['wasm', 'js'] as const).map((backend) =>
    html(
      'div',
      { '--colour': COLOURS[backend], '--share': movesOf(backend) / most },
      html('b', {}, BACKENDS[backend]),
      html('span', {}, `${compact(movesOf(backend))} moves, ${standings[backend]?.score ?? 'starting'}`),
      html('span', { class: 'bar' }),
    ),
  );
  const ratio =
    movesOf('js') > 0
      ? `WebAssembly has priced ${(movesOf('wasm') / movesOf('js')).toFixed(1)} times as many moves.`
      : '';
  byId('lanes').replaceChildren(...lanes, html('p', {}, ratio));
}
