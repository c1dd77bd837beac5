// Answers are saved by all kinds of editors, and Isabelle's batch build reads only what its own saves.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Installation } from '../isabelle/sessions/index.js';

/** From a Unicode character to its symbol, such as `\<forall>`. */
export type Symbols = ReadonlyMap<string, string>;

export function symbolsOf({ home }: Pick<Installation, 'home'>): Symbols {
  const table = readFileSync(join(home, 'etc', 'symbols'), 'utf8');
  const entries = [...table.matchAll(/^(\\<\^?\w+>)\s.*?\bcode: 0x([0-9a-f]+)/gim)];
  return new Map(entries.map(([, name, code]) => [String.fromCodePoint(parseInt(code, 16)), name]));
}

/** Without a byte-order mark, the zero byte of the first character, which is ASCII, tells. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0 || (first === 0xfe && second === 0xff)) return 'utf-16be';
  if (second === 0 || (first === 0xff && second === 0xfe)) return 'utf-16le';
  return 'utf-8';
}

/** A wrong guess at a code page can fail a build, but the statements are compared all the same. */
function decode(bytes: Uint8Array): string {
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** The text as Isabelle's editor would save it. Every line keeps its number. */
export function isabelleText(bytes: Uint8Array, symbols: Symbols): string {
  return decode(bytes)
    .replace(/\r\r?\n|\r/g, '\n')
    .replace(/\ufeff|\u200b|\cZ$/g, '')
    .replace(/\P{M}\p{M}/gu, pair => pair.normalize())
    .replace(/[^\0-\x7f]/gu, character => {
      return symbols.get(character) ?? (/\p{Zs}/u.test(character) ? ' ' : character);
    });
}
