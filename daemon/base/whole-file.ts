import { randomUUID } from 'node:crypto';
import { existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';

/**
 * `make` gets another name, which becomes `file` when it is done. So no reader sees a part of it,
 * and any number of runs may make it at once.
 */
export function makeWhole<T>(file: string, make: (partial: string) => T): T {
  const partial = `${file}.${randomUUID()}.partial`;
  try {
    const made = make(partial);
    renameSync(partial, file);
    return made;
  } catch (error) {
    if (existsSync(partial)) rmSync(partial, { recursive: true });
    throw error;
  }
}

export function writeWhole(file: string, text: string, mode?: number): void {
  makeWhole(file, partial => writeFileSync(partial, text, { mode }));
}
