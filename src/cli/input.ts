import { ConfigError, ProblemError } from '../errors.js';
import { detectFamily, families, roundings, type Instance } from '../problems/index.js';
import type { CommandLine, Option } from './command.js';
import { readText } from './files.js';
import { blameFile } from './place.js';
import { readWithModel } from './user-model.js';

const familyNames = [...families.keys()];

/** The options of every command that reads a problem. */
export const inputOptions: Record<string, Option> = {
  problem: { value: 'FAMILY', help: `${familyNames.join(', ')} (default: detected from the content)` },
  model: { value: 'MODULE', help: 'your own module, whose default export is a model; FILE is then JSON' },
  rounding: { value: 'RULE', help: `edge lengths in routing files: ${roundings.join(', ')}` },
};

export interface Input {
  /** The family's name; null for the user's own model. */
  readonly family: string | null;
  readonly instances: readonly Instance[];
  /** Runs something that checks the problem against its model, so that a fault names the file. */
  checking<Result>(action: () => Result | Promise<Result>): Promise<Result>;
}

export async function readInput(fileName: string, line: CommandLine): Promise<Input> {
  const named = line.choice('problem', familyNames);
  const rounding = line.choice('rounding', roundings);
  const modulePath = line.text('model');
  if (modulePath !== undefined && (named ?? rounding) !== undefined) {
    throw new ConfigError(`--${named ? 'problem' : 'rounding'} is for the built-in families. Leave it or --model out.`);
  }

  const text = await readText(fileName);
  if (text.trim() === '') throw new ProblemError(`${fileName}:1: the file is empty.`);
  const checking: Input['checking'] = (action) => blameFile(fileName, text, action);
  if (modulePath !== undefined) {
    return { family: null, instances: [await readWithModel(modulePath, fileName, text)], checking };
  }

  const family = named === undefined ? detectFamily(text) : families.get(named);
  if (!family) {
    throw new ProblemError(
      `${fileName}:1: this is in no known format. Name the family with --problem (${familyNames.join(', ')}) ` +
        'to see what does not fit, or give your own model with --model.',
    );
  }
  return { family: family.name, instances: await checking(() => family.read(text, { fileName, rounding })), checking };
}
