// Writes entries of ROOT files. Users' text stays within quotes.
import type { Option, Session } from './root.js';
import { quote } from './tokens.js';

type Entry = Pick<Session, 'name' | 'parent' | 'options' | 'imports' | 'theoryGroups'>;

/** Options as a ROOT file writes them. It has no form for an empty list. */
export function optionsText(options: readonly Option[]): string {
  const texts = options.map(({ name, value }) =>
    value === undefined ? quote(name) : `${quote(name)} = ${quote(value)}`,
  );
  return texts.length > 0 ? `[${texts.join(', ')}]` : '';
}

/** The first directory is the session's own. */
export function entryText(session: Entry, [home, ...directories]: readonly string[]): string {
  const part = (keyword: string, text: string): string[] => (text ? [`  ${keyword} ${text}`] : []);
  const parent = session.parent === undefined ? '' : ` ${quote(session.parent)} +`;
  return [
    `session ${quote(session.name)} in ${quote(home)} =${parent}`,
    ...part('options', optionsText(session.options)),
    ...part('sessions', session.imports.map(quote).join(' ')),
    ...part('directories', directories.map(quote).join(' ')),
    ...session.theoryGroups.flatMap(({ options, theories }) => [
      `  theories ${optionsText(options)}`,
      ...theories.map(({ path, global }) => `    ${quote(path)}${global ? ' (global)' : ''}`),
    ]),
    '',
  ].join('\n');
}
