import { join } from 'node:path';
import type { Installation } from './installation.js';
import type { Option } from './root.js';
import { isFile, readSource } from './source-files.js';
import { TokenReader } from './token-reader.js';

interface Declaration {
  readonly type: string;
  readonly value: string;
  /** What its name alone means, unless it is a Boolean. */
  readonly standard?: string;
}

/** Each takes at least what Isabelle takes. */
const VALUES = new Map([
  ['bool', /^(true|false)$/],
  ['int', /^[+-]?\p{Nd}+$/u],
  ['real', /^\s*[+-]?(NaN|Infinity|0x.*|(\d+\.?\d*|\.\d+)(e[+-]?\d+)?[fd]?)\s*$/i],
]);

function readerOf(file: string): TokenReader {
  return new TokenReader(isFile(file) ? readSource(file) : '', file, new Set());
}

function valueOf(reader: TokenReader): string {
  const sign = reader.accept('-') ? '-' : '';
  const text = reader.peek()?.text ?? '';
  reader.skip();
  return sign + text;
}

/** The system options that an installation knows. */
export class DeclaredOptions {
  private readonly declarations = new Map<string, Declaration>();

  constructor({ components, settingsHome }: Installation) {
    for (const component of components) this.readDeclarations(join(component, 'etc', 'options'));
    if (settingsHome) this.readPreferences(join(settingsHome, 'etc', 'preferences'));
  }

  private readDeclarations(file: string): void {
    const reader = readerOf(file);
    while (reader.peek()) {
      if (!reader.accept('option')) {
        reader.skip();
        continue;
      }
      const name = reader.name();
      reader.expect(':');
      const type = reader.name();
      reader.expect('=');
      const value = valueOf(reader);
      const hasStandard = reader.accept('(') && reader.accept('standard');
      const standard = hasStandard ? (reader.isAt(')') ? value : valueOf(reader)) : undefined;
      this.declarations.set(name, { type, value, standard });
    }
  }

  /** A preference for an unknown option declares it, with no type. */
  private readPreferences(file: string): void {
    const reader = readerOf(file);
    for (let token = reader.peek(); token; token = reader.peek()) {
      reader.skip();
      if (reader.isAt('=') && !this.declarations.has(token.text))
        this.declarations.set(token.text, { type: 'unknown', value: '' });
    }
  }

  /** Each declared option, with its default. */
  get all(): (Declaration & { name: string })[] {
    const all = [...this.declarations].map(([name, declaration]) => ({ name, ...declaration }));
    return all.filter(({ type }) => type !== 'unknown');
  }

  faultOf({ name, value }: Option): string | undefined {
    const declaration = this.declarations.get(name);
    if (!declaration) return `Isabelle has no option ${name}`;
    const { type, standard } = declaration;
    const standsAlone = type === 'bool' || standard !== undefined;
    if (value === undefined) return standsAlone ? undefined : `the option ${name} needs a value`;
    const fits = VALUES.get(type)?.test(value) ?? true;
    return fits ? undefined : `the option ${name} is of type ${type}, which "${value}" is not`;
  }
}
