// Short names. Within a theory, each means one thing.
import { readable } from '../print/names.js';
import { ABBREVIATIONS, KEYWORDS, USUAL, WORDS } from './signs.js';

export interface Bearer {
  readonly name: string;
  readonly isLibrarys: boolean;
}

export const baseName = (name: string): string => name.slice(name.lastIndexOf('.') + 1);

const isClassOperation = (name: string): boolean => /_class\.[^.]+$/.test(name);
const isInstanceBody = (name: string): boolean => /_inst\.[^.]+$/.test(name);

/**
 * What is not the library's has its base name if nothing else has that, and else its full name. So
 * has a thing of the library's that it shadows, which makes the shadow show on both sides.
 */
export class NameSpace {
  private readonly shortNames = new Map<string, string>();

  /** `bearers` gives all that have a base name, as it is printed. */
  constructor(
    private readonly bearers: (base: string) => readonly Bearer[],
    private readonly fullName: (name: string) => string,
    private readonly words: ReadonlySet<string> = new Set(),
  ) {}

  static ofConstants(
    bearers: (base: string) => readonly Bearer[],
    fullName: (name: string) => string,
    hasWords: boolean,
  ): NameSpace {
    const words = hasWords ? [...WORDS, ...ABBREVIATIONS].map(({ word }) => word) : [];
    return new NameSpace(bearers, fullName, new Set(words));
  }

  shortName(name: string): string {
    const short = this.shortNames.get(name) ?? this.shorten(name);
    this.shortNames.set(name, short);
    return short;
  }

  /** Whether a word of the table may be used, which it may unless it is shadowed. */
  hasWord(word: string): boolean {
    return this.words.has(word) && this.bearers(word).every(({ isLibrarys }) => isLibrarys);
  }

  /** Whether a variable of this name could be taken for something else. */
  isInUse(text: string): boolean {
    if (KEYWORDS.has(text) || this.words.has(text)) return true;
    return this.bearers(text).some(({ name }) => this.shortName(name) === text);
  }

  private shorten(name: string): string {
    const full = this.fullName(name);
    const parts = full.split('.');
    const base = readable(baseName(name));
    if (full !== readable(name)) return full;
    const rivals = this.bearers(base);
    const isLibrarys = rivals.every(rival => rival.isLibrarys);
    const isReserved = KEYWORDS.has(base) || this.words.has(base);
    if (!isReserved && (rivals.length === 1 || (isLibrarys && this.usualOf(rivals) === name)))
      return base;
    if (parts.length === 1 && KEYWORDS.has(base)) return `type‹${base}›`;
    if (!isLibrarys) return full;
    const others = rivals.filter(rival => rival.name !== name).map(rival => readable(rival.name));
    // The theory and the base name say more than a locale's name would.
    const choices = [`${parts[0]}.${base}`, parts.slice(-2).join('.')];
    const fits = (choice: string, other: string): boolean =>
      other.startsWith(choice.slice(0, -base.length)) || other.endsWith(`.${choice}`);
    return choices.find(choice => !others.some(other => fits(choice, other))) ?? full;
  }

  private usualOf(rivals: readonly Bearer[]): string | undefined {
    const names = rivals.map(({ name }) => name);
    const operations = names.filter(isClassOperation);
    const written = names.filter(name => !isInstanceBody(name));
    const usual = names.find(name => !name.includes('.')) ?? names.find(name => USUAL.has(name));
    return usual ?? [operations, written].find(some => some.length === 1)?.[0];
  }
}
