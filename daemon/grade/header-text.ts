// Changes to the text of a theory. Every line keeps its number.
import {
  type Header,
  type Option,
  optionList,
  optionsText,
  parseHeader,
  quote,
  type Token,
  tokenise,
  TokenReader,
} from '../isabelle/sessions/index.js';
import { parsing } from './fault.js';
import { type SourceFile, textOf } from './files.js';

/** A theory or a proof that is skipped would take its goals with it. */
export const SKIPPING_OPTIONS = ['condition', 'condition_proofs', 'skip_proofs'];
const RECORDING_OPTION = /^(quick_and_dirty|(record|prune|export|export_standard)_proofs)$/;

/** Whether a task or an answer may set this option. */
export const isHeeded = ({ name }: Option): boolean =>
  !SKIPPING_OPTIONS.includes(name) && !RECORDING_OPTION.test(name);

export const headerOf = (file: SourceFile): Header =>
  parsing(file.origin, () => parseHeader(textOf(file), file.origin));

const is = (token: Token | undefined, word: string): boolean =>
  token?.text === word && !token.quoted;

/** From the name to `begin`, of a header that can be parsed. */
function headerTokens(file: SourceFile): Token[] {
  const tokens: Token[] = [];
  for (const token of tokenise(textOf(file), file.origin)) {
    tokens.push(token);
    if (is(token, 'begin')) break;
  }
  let start = tokens.findIndex(token => is(token, 'theory')) + 1;
  while (is(tokens[start], '%')) start += 2;
  return tokens.slice(start);
}

function replaced(file: SourceFile, first: Token, last: Token, words: string): SourceFile {
  const text = textOf(file);
  const breaks = text.slice(first.start, last.end).replace(/[^\n]/g, '');
  const rest = breaks.slice(words.split('\n').length - 1) + text.slice(last.end);
  return { ...file, content: text.slice(0, first.start) + words + rest };
}

export function withName(file: SourceFile, name: string): SourceFile {
  const [token] = headerTokens(file);
  return token.text === name ? file : replaced(file, token, token, quote(name));
}

/** The word alone names a theory. */
const optionsAt = (tokens: readonly Token[]): number =>
  tokens.findIndex((token, index) => is(token, 'options') && is(tokens[index + 1], '['));

/** From Isabelle2026 on a header may set options, and they go before those of its session. */
export function withoutOurOptions(file: SourceFile): SourceFile {
  const tokens = headerTokens(file);
  const start = optionsAt(tokens);
  const last = tokens.slice(start).find(token => is(token, ']'));
  if (start < 0 || !last) return file;
  const list = textOf(file).slice(tokens[start].end, last.end);
  const kept = optionList(new TokenReader(list, file.origin, new Set())).filter(isHeeded);
  return replaced(
    file,
    tokens[start],
    last,
    kept.length > 0 ? `options ${optionsText(kept)}` : ' ',
  );
}

/** Whether the header has only a name and imports. */
export function hasPlainHeader(file: SourceFile): boolean {
  const tokens = headerTokens(file);
  return optionsAt(tokens) < 0 && !tokens.some(token => is(token, 'keywords'));
}

/** With new names for the qualifiers in its body. */
export function requalified(file: SourceFile, names: ReadonlyMap<string, string>): SourceFile {
  const text = textOf(file);
  const start = headerTokens(file).at(-1)?.end;
  const rename = (name: string, qualifier: string): string =>
    (names.get(qualifier) ?? qualifier) + name.slice(qualifier.length);
  const body = text.slice(start).replace(/(?<![\w'])([\w']+)(?:\.[A-Za-z\\][\w']*)+/g, rename);
  return { ...file, content: text.slice(0, start) + body };
}
