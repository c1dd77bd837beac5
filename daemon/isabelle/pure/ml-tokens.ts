// Finds a phrase in ML source by its tokens, so that neither spacing nor a comment matters.
import { endOfComment } from '../sessions/index.js';

interface Token {
  readonly text: string;
  readonly start: number;
}

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** The start of a comment, a string, a word, or one other sign. */
const TOKEN = /\(\*|"(?:\\[^]|[^"\\])*"|[\w']+|\S/g;

export function tokensOf(source: string): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let found = TOKEN.exec(source); found; found = TOKEN.exec(source)) {
    if (found[0] === '(*') TOKEN.lastIndex = endOfComment(source, found.index) ?? source.length;
    else tokens.push({ text: found[0], start: found.index });
  }
  return tokens;
}

/** Every place at which the tokens of the phrase follow one another. */
export function placesOf(phrase: string, tokens: readonly Token[]): Range[] {
  const wanted = tokensOf(phrase);
  const places: Range[] = [];
  for (let first = 0; first + wanted.length <= tokens.length; first++) {
    if (!wanted.every(({ text }, offset) => tokens[first + offset].text === text)) continue;
    const last = tokens[first + wanted.length - 1];
    places.push({ start: tokens[first].start, end: last.start + last.text.length });
  }
  return places;
}
