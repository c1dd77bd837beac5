import { randomUUID } from 'node:crypto';
import { renameSync, writeFileSync } from 'node:fs';

/** No reader sees a part of it, and any number of runs may write it at once. */
export function writeWhole(file: string, text: string): void {
  const partial = `${file}.${randomUUID()}`;
  writeFileSync(partial, text);
  renameSync(partial, file);
}
