import { createRequire } from 'node:module';
import { ConfigError } from '../errors.js';
import { didYouMean } from '../model/suggest.js';
import { parseCommandLine, usageOf, type Command } from './command.js';
import { explainCommand } from './explain.js';
import { messageOf } from './failure.js';
import { solveCommand } from './solve.js';
import { print, printable, table } from './terminal.js';

const commands: readonly Command[] = [solveCommand, explainCommand];

/** Runs a command line and gives the exit code: 2 for a mistake in the command line, 1 for any other failure. */
export async function main(words: readonly string[]): Promise<number> {
  try {
    await dispatch(words);
    return 0;
  } catch (error) {
    const text = process.env.PLANKILN_DEBUG && error instanceof Error ? `${error.stack}` : messageOf(error);
    process.stderr.write(`plankiln: ${printable(text)}\n`);
    return error instanceof ConfigError ? 2 : 1;
  }
}

async function dispatch([name, ...words]: readonly string[]): Promise<void> {
  if (name === undefined) throw new ConfigError(`Name a command.\n\n${overview()}`);
  if (name === '--version' || name === '-v') return print(version());
  if (name === '--help' || name === '-h' || name === 'help') {
    return print(words[0] === undefined ? overview() : usageOf(commandNamed(words[0])));
  }
  const command = commandNamed(name);
  if (words.includes('--help') || words.includes('-h')) return print(usageOf(command));
  await command.run(parseCommandLine(command, words));
}

function commandNamed(name: string): Command {
  const command = commands.find((candidate) => candidate.name === name);
  if (command) return command;
  const names = commands.map((candidate) => candidate.name);
  throw new ConfigError(
    `There is no command "${name}". The commands are ${names.join(', ')}.${didYouMean(name, names)}`,
  );
}

function overview(): string {
  return [
    'Usage: plankiln COMMAND [options]',
    '',
    table(commands.map(({ name, operands, summary }) => [[name, ...operands].join(' '), summary])),
    '',
    '"plankiln COMMAND --help" lists the options of a command. "plankiln --version" prints the version.',
  ].join('\n');
}

function version(): string {
  return (createRequire(import.meta.url)('plankiln/package.json') as { version: string }).version;
}
