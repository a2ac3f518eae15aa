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
const panel = editor.closest('details')!;

async function parse(text: string): Promise<{ config: unknown; ignored?: readonly string[] }> {
  if (text.trimStart().startsWith('<')) return (await import('plankiln/xml')).readSolverConfig(text.trim());
  try {
    return { config: JSON.parse(text.trim() ? text : '{}') };
  } catch (cause) {
    throw new Error(`This is neither JSON nor XML: ${messageOf(cause)}`, { cause });
  }
}

export const isSolverXml = (text: string) => text.trimStart().startsWith('<') && /<solver[\s/>]/.test(text);

/** Puts the text in the editor, and opens it. */
export function setConfig(text: string): void {
  editor.value = text;
  panel.open = true;
}

/** Says under the editor whether its text suits the model. Gives the configuration if it does, and throws if not. */
export async function checkConfig(model: Model<Schema>): Promise<SolverConfig> {
  const report = (textContent: string, className: string) => {
    Object.assign(byId('validity'), { textContent, className });
    editor.ariaInvalid = String(className === 'bad');
  };
  try {
    const { config, ignored = [] } = await parse(editor.value);
    const valid = validateConfig(config, model);
    const note = ignored.length > 0 ? ` Ignored: ${ignored.join(', ')}.` : '';
    report(`Valid, and used from the next solve on.${note}`, 'muted');
    return valid;
  } catch (cause) {
    report(messageOf(cause), 'bad');
    panel.open = true;
    throw new Error(`The configuration is not valid: ${messageOf(cause)}`, { cause });
  }
}

export function startSettings(modelOf: () => Model<Schema>): void {
  const fill = (config: object) => (editor.value = JSON.stringify(config, null, 2));
  // The line under the editor has told of the error.
  const check = () => void checkConfig(modelOf()).catch(() => undefined);
  const choose = (config: object) => () => {
    fill(config);
    check();
  };
  byId('presets').append(...Object.entries(PRESETS).map(([name, config]) => button(name, choose(config))));
  editor.oninput = check;
  fill(PRESETS.Default);
}
