import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { loadedFiles } from './header.js';
import { isFile } from './source-files.js';

/** A theory's file, and those that it gives to `ML_file` and its like. */
export function withLoadedFiles(file: string): string[] {
  const paths = loadedFiles(readFileSync(file, 'utf8'), file);
  return [file, ...paths.map(path => resolve(dirname(file), path)).filter(isFile)];
}

/** The files of a session, as far as its ROOT and its theories' headers tell. */
export class SessionSources {
  constructor(
    /** Where `isabelle build` runs it. */
    readonly directory: string,
    readonly theoryFiles: () => string[],
    /** Whether it comes with Isabelle. */
    private readonly isBuiltIn: boolean,
  ) {}

  /** Of the distribution only the theories are read, and its ML files are passed over. */
  mention(pattern: RegExp): boolean {
    const theories = this.theoryFiles();
    const files = this.isBuiltIn ? theories : theories.flatMap(withLoadedFiles);
    return files.some(file => pattern.test(readFileSync(file, 'latin1')));
  }

  mentionInOwnCode(pattern: RegExp): boolean {
    return !this.isBuiltIn && this.mention(pattern);
  }
}
