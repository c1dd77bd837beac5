// Isabelle names files as it sees them in a run. The user knows them by other names.
import { basename, relative } from 'node:path';
import { GLUE_DIRECTORY, PACKAGE_ROOT } from '../../base/paths.js';
import { expandPath, type Installation } from '../sessions/index.js';

/** A path that an editor can open from here. */
export function locate(isabelle: Installation, path: string): string {
  const ours = path.replace(/^\$ISACHECK_HOME(?=\/)/, () => PACKAGE_ROOT);
  const file = expandPath(isabelle, ours);
  return file.startsWith(`${process.cwd()}/`) ? relative('.', file) : file;
}

const escaped = (text: string): string => text.replace(/[^\w/]/g, '\\$&');

/**
 * Replaces the paths into the cache by those of the originals. A generated ROOT has no original, and
 * becomes `ROOT` alone. `cache` is this Isabelle's directory in the cache.
 */
export function outOfCache(text: string, { home }: Installation, cache: string): string {
  // Within quotes the path may begin with a variable, or have gone through a link.
  const root = `(?:${escaped(cache)}|(?<=")[^"\\s][^"]*/${escaped(basename(cache))})`;
  const run = `(?:\\$ISACHECK_RUN|${root}/runs/\\w+)`;
  return text
    .replace(new RegExp(`${root}/pure-[0-9a-f]+`, 'g'), () => home)
    .replace(new RegExp(`${run}/sessions/hook(?=/)`, 'g'), () => GLUE_DIRECTORY)
    .replace(new RegExp(`${run}/(?:sessions/(?:session-\\w+/)?|root/|heaps/)?`, 'g'), '');
}
