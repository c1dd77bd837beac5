// Owns: of an answer we read only plain files, only inside it, and only so many bytes.
import {
  closeSync,
  constants,
  fstatSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  realpathSync,
  statSync,
} from 'node:fs';
import { isAbsolute, join, sep } from 'node:path';
import { MAGIC } from '../../protocol/recording.js';
import { messageOf } from '../base/errors.js';
import { isFile } from '../isabelle/sessions/index.js';
import { Fault } from './fault.js';
import { isabelleText, type Symbols } from './text.js';

const MAX_MEGABYTES = 64;
const MAX_FILES = 20_000;
const TEXT_FILE = /(^|\/)ROOTS?$|\.(thy|ML)$/;

export interface SourceFile {
  /** The user's path. */
  readonly origin: string;
  readonly content: string | Buffer;
}

export type Form = 'theory' | 'project' | 'recording';

export const isWithin = (directory: string, path: string): boolean =>
  path === directory || path.startsWith(directory.endsWith(sep) ? directory : directory + sep);

/** For a path as Isabelle writes it, without inner `..`. */
export const leadsOutside = (path: string): boolean =>
  isAbsolute(path) || /^(\.\.|~~?|\$[^/]*)(\/|$)/.test(path);

export const textOf = ({ content }: SourceFile): string => String(content);

function unreadable(file: string, error: unknown): Fault {
  const { code } = error as NodeJS.ErrnoException;
  const reason =
    code === 'ENOENT' ? 'there is no such file' : `it cannot be read: ${messageOf(error)}`;
  return error instanceof Fault ? error : new Fault(reason, { file });
}

/** A pipe would block an ordinary `open`. */
function withPlainFile<T>(file: string, read: (descriptor: number, size: number) => T): T {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, constants.O_RDONLY | constants.O_NONBLOCK);
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new Fault('it is no plain file', { file });
    return read(descriptor, stats.size);
  } catch (error) {
    throw unreadable(file, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function formOf(path: string): Form {
  try {
    if (statSync(path).isDirectory()) return 'project';
  } catch (error) {
    throw unreadable(path, error);
  }
  const start = Buffer.alloc(MAGIC.length);
  withPlainFile(path, descriptor => readSync(descriptor, start));
  return start.equals(MAGIC) || path.endsWith('.rec') ? 'recording' : 'theory';
}

/** Reads the files of one task or answer. */
export class FileReader {
  private bytes = 0;
  private entries = 0;

  constructor(private readonly symbols: Symbols) {}

  read(origin: string, isText = TEXT_FILE.test(origin)): SourceFile {
    const bytes = withPlainFile(origin, (descriptor, size) => {
      this.bytes += size;
      if (this.bytes <= MAX_MEGABYTES * 2 ** 20) return readFileSync(descriptor);
      throw new Fault(`the sources have more than ${MAX_MEGABYTES} MB`, { file: origin });
    });
    return { origin, content: isText ? isabelleText(bytes, this.symbols) : bytes };
  }

  /** By their paths within it. Hidden files are left out, and so are links that lead outside. */
  readDirectory(root: string): Map<string, SourceFile> {
    const files = new Map<string, SourceFile>();
    const realRoot = realpathSync(root);
    const directories = [''];
    for (const directory of directories) {
      for (const entry of readdirSync(join(root, directory), { withFileTypes: true })) {
        if (entry.name.startsWith('.')) continue;
        this.entries++;
        if (this.entries > MAX_FILES)
          throw new Fault(`it has more than ${MAX_FILES} files`, { file: root });
        const path = join(directory, entry.name);
        const origin = join(root, path);
        if (entry.isDirectory()) directories.push(path);
        else if (isFile(origin) && isWithin(realRoot, realpathSync(origin)))
          files.set(path, this.read(origin));
      }
    }
    return files;
  }
}
