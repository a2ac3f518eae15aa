// The configuration editor.
import { validateConfig, type Model, type Schema, type SolverConfig } from 'plankiln';
import { button, byId } from './dom.js';
import { messageOf } from './format.js';

const termination = { time: '60s', unimprovedTime: '15s' };
const after = (search: object) => ({ termination, phases: [{ type: 'construction' }, search] });

const PRESETS = {
  Default: { termination, seed: 0, backend: 'wasm', weights: {} },
  'Late acceptance': after({ type: 'lateAcceptance', size: 400 }),
  'Tabu search': after({ type: 'tabuSearch' }),
};

const editor = byId<HTMLTextAreaElement>('config');

async function parse(text: string): Promise<unknown> {
  if (!text.trimStart().startsWith('<')) return JSON.parse(text);
  return (await import('plankiln/xml')).readSolverConfig(text).config;
}

/** Says under the editor whether its text suits the model, and gives the configuration if it does. */
export async function checkConfig(model: Model<Schema>): Promise<SolverConfig | undefined> {
  const report = (textContent: string, className: string) => {
    Object.assign(byId('validity'), { textContent, className });
    editor.ariaInvalid = String(className === 'bad');
  };
  try {
    const config = validateConfig(await parse(editor.value), model);
    report('Valid, and used from the next solve on. A solverConfig.xml can be pasted here too.', 'muted');
    return config;
  } catch (error) {
    report(messageOf(error), 'bad');
    editor.closest('details')!.open = true;
    return undefined;
  }
}

export function startSettings(onChange: () => void): void {
  const fill = (config: object) => (editor.value = JSON.stringify(config, null, 2));
  const choose = (config: object) => () => {
    fill(config);
    onChange();
  };
  byId('presets').append(...Object.entries(PRESETS).map(([name, config]) => button(name, choose(config))));
  editor.oninput = onChange;
  fill(PRESETS.Default);
}
