// Wires the page's controls to the stage and the solver.
import { button, byId, download, html } from './dom.js';
import { messageOf } from './format.js';
import { Runner } from './runner.js';
import { checkConfig, startSettings } from './settings.js';
import { readFile, samples, type Source } from './sources.js';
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

function openFile(file: File | undefined): void {
  if (file) act(async () => open(await readFile(file)));
}

function save(): void {
  const { instance, extension } = stage.source;
  const { solution, explanation } = stage.shown;
  download(`${instance.name}.${extension}`, instance.write(solution, explanation.score));
}

byId('samples').append(
  ...Object.entries(samples).map(([name, read]) => button(name, () => act(() => open(read(), name)))),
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
startSettings(() => void checkConfig(stage.source.instance.model));

const picker = byId<HTMLInputElement>('file');
picker.onchange = () => {
  openFile(picker.files?.[0]);
  // Or the same file, once mended, could not be chosen again.
  picker.value = '';
};
document.ondragover = (event) => {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  document.body.classList.add('receiving');
};
document.ondragleave = () => document.body.classList.remove('receiving');
document.ondrop = (event) => {
  const file = event.dataTransfer?.files[0];
  if (file) event.preventDefault();
  document.body.classList.remove('receiving');
  openFile(file);
};

act(() => open([stage.source], 'Roster'));
