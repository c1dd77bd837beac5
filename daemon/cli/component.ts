import type { Command } from 'commander';
import { inspectIsabelle, type Installation } from '../isabelle/sessions/index.js';
import { addHook, removeHooks } from '../live/component.js';
import { GLUE_DIRECTORY } from '../base/paths.js';
import { printable } from '../base/printable.js';
import { examples } from './options.js';

export const ISABELLE_FLAG = [
  '--isabelle <path>',
  'the isabelle program or its installation (default: $ISABELLE_HOME, then PATH)',
] as const;

async function add(isabelle: Installation): Promise<string[]> {
  const replaced = await addHook(isabelle);
  return [
    ...replaced.map(directory => `Removed the hook of another copy of isacheck: ${directory}`),
    `${isabelle.name} has the component ${GLUE_DIRECTORY}`,
    'Add Isacheck (in FOL and ZF: Isacheck_FOL) to the imports of a theory, and "sessions Isacheck" to its ROOT.',
    'An editor that is open needs a restart.',
  ];
}

async function remove(isabelle: Installation): Promise<string[]> {
  const removed = await removeHooks(isabelle);
  return removed.length === 0
    ? [`${isabelle.name} has no isacheck component.`]
    : removed.map(directory => `Removed the component ${directory}`);
}

export function addComponentCommand(program: Command): void {
  const component = program
    .command('component')
    .description('register the hook with Isabelle, or remove it')
    .addHelpText('after', examples('isacheck component add', 'isacheck component remove'));
  const actions = [
    ['add', 'make the theory Isacheck known to Isabelle', add],
    ['remove', 'undo add', remove],
  ] as const;
  for (const [name, description, action] of actions) {
    component
      .command(name)
      .description(description)
      .option(...ISABELLE_FLAG)
      .addHelpText(
        'after',
        examples(
          `isacheck component ${name}`,
          `isacheck component ${name} --isabelle ~/Isabelle2024`,
        ),
      )
      .action(async (options: { isabelle?: string }) => {
        for (const line of await action(await inspectIsabelle(options.isabelle)))
          console.log(printable(line));
        process.exitCode = 0;
      });
  }
}
