// Wires the page's controls to the stage and the solver.
import { button, byId, download, html } from './dom.js';
import { textOf, watchFiles } from './files.js';
import { messageOf } from './format.js';
import { clearProgress } from './progress.js';
import { Runner } from './runner.js';
import { isSolverXml, setConfig, startSettings } from './settings.js';
import { read, samples, type Source } from './sources.js';
import { Stage } from './stage.js';

const message = byId('message');

function onError(error: unknown): void {
  Object.assign(message, { hidden: false, textContent: messageOf(error) });
}

let actions = Promise.resolve();

/** Actions wait their turn, since each may have to stop a solve first. */
function act(action: () => unknown): void {
  message.hidden = true;
  actions = actions.then(async () => void (await action())).catch(onError);
}

const stage: Stage = new Stage(samples.Roster()[0]!, {
  onEdit: (edits) => act(() => runner.edit(edits)),
  onError,
});
const runner = new Runner(stage, onError);

async function begin(source: Source): Promise<void> {
  await runner.stop();
  stage.open(source);
  clearProgress();
  await runner.solve();
}

function open(sources: Source[], sample?: string): Promise<void> {
  for (const tab of byId('samples').children) tab.ariaPressed = String(tab.textContent === sample);
  const instances = byId<HTMLSelectElement>('instances');
  instances.hidden = sources.length === 1;
  instances.replaceChildren(...sources.map(({ instance }) => html('option', {}, instance.name)));
  instances.onchange = () => act(() => begin(sources[instances.selectedIndex]!));
  return begin(sources[0]!);
}

async function openFiles(files: File[]): Promise<void> {
  if (files.length > 1) throw new Error('Drop one file at a time.');
  const file = files[0]!;
  const text = await textOf(file);
  if (!isSolverXml(text)) return open(read(text, file.name));
  setConfig(text);
  await runner.solve();
}

function save(): void {
  stage.catchUp();
  const { instance, extension } = stage.source;
  const { solution, explanation } = stage.shown;
  download(`${instance.name}.${extension}`, instance.write(solution, explanation.score));
}

byId('samples').append(
  ...Object.entries(samples).map(([name, load]) => button(name, () => act(() => open(load(), name)))),
);
byId('solve').onclick = () => {
  const { isRunning } = runner;
  act(() => (isRunning ? runner.stop() : runner.solve()));
};
byId('restart').onclick = () => act(() => begin(stage.source));
byId('race').onclick = () => act(() => runner.race());
byId('download').onclick = () => act(save);
message.onclick = () => (message.hidden = true);
document.onkeydown = ({ key }) => {
  if (key !== 'Escape') return;
  if (message.hidden) stage.deselect();
  message.hidden = true;
};
startSettings(() => stage.source.instance.model);
watchFiles((files) => act(() => openFiles(files)));

act(() => open([stage.source], 'Roster'));
