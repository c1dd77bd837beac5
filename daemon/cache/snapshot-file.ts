// Owns: what is read from a snapshot file is what was written to it. Any damage is a miss.
//
// The file is the statements, the state, the length of the statements, and a SHA-256 of all that.
import { createHash } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync, writeFileSync } from 'node:fs';
import { deserialize, serialize } from 'node:v8';
import { RunError } from '../base/errors.js';
import { DIGEST_BYTES } from '../base/digest.js';
import { makeWhole } from '../base/whole-file.js';
import { isOnNetwork } from '../machine/network.js';

const PIECE_BYTES = 1024 * 1024;
const LENGTH_BYTES = 8;

export type ReadBytes = (start: number, end: number) => Uint8Array;

export interface Snapshot<State> {
  readonly state: State;
  readonly statements: ReadBytes;
}

/** A file stays open for as long as something can read statements from it. */
const openFiles = new FinalizationRegistry<number>(descriptor => closeSync(descriptor));

function readInto(descriptor: number, bytes: Buffer, position: number): Buffer {
  for (let done = 0; done < bytes.length;) {
    const count = readSync(descriptor, bytes, done, bytes.length - done, position + done);
    if (count === 0) throw new Error('it is cut off');
    done += count;
  }
  return bytes;
}

function readRange(descriptor: number, start: number, end: number): Buffer {
  return readInto(descriptor, Buffer.allocUnsafe(end - start), start);
}

/**
 * Takes the descriptor over. An open file outlasts its replacement only on its own machine, so the
 * statements of a shared one are kept in memory.
 */
function hold(file: string, descriptor: number, length: number, isShared: boolean): ReadBytes {
  if (length < PIECE_BYTES || isShared || isOnNetwork(file)) {
    const bytes = readRange(descriptor, 0, length);
    closeSync(descriptor);
    return (start, end) => bytes.subarray(start, end);
  }
  const { mtimeMs } = fstatSync(descriptor);
  const read: ReadBytes = (start, end) => {
    if (fstatSync(descriptor).mtimeMs !== mtimeMs)
      throw new RunError(`${file} was changed while this run used it: run again`);
    return readRange(descriptor, start, end);
  };
  openFiles.register(read, descriptor);
  return read;
}

/** The state and the length of the statements. It throws unless the checksum is right. */
function readChecked(descriptor: number): { state: unknown; length: number } {
  const { size } = fstatSync(descriptor);
  const stateEnd = size - DIGEST_BYTES - LENGTH_BYTES;
  const trailer = readRange(descriptor, Math.max(stateEnd, 0), size);
  const length = Number(trailer.readBigUInt64BE());
  const state = readRange(descriptor, length, stateEnd);
  const hash = createHash('sha256');
  const piece = Buffer.allocUnsafe(PIECE_BYTES);
  for (let start = 0; start < length; start += PIECE_BYTES)
    hash.update(readInto(descriptor, piece.subarray(0, length - start), start));
  hash.update(state).update(trailer.subarray(0, LENGTH_BYTES));
  if (!hash.digest().equals(trailer.subarray(LENGTH_BYTES))) throw new Error('it is damaged');
  return { state: deserialize(state), length };
}

export function readSnapshot(file: string, isShared: boolean): Snapshot<unknown> | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    const { state, length } = readChecked(descriptor);
    return { state, statements: hold(file, descriptor, length, isShared) };
  } catch {
    if (descriptor !== undefined) closeSync(descriptor);
    return undefined;
  }
}

/** Returns the length of the statements. */
function writeContent(
  descriptor: number,
  state: unknown,
  statements: Iterable<Uint8Array>,
): number {
  const hash = createHash('sha256');
  const write = (parts: Uint8Array[]): void => {
    const bytes = Buffer.concat(parts);
    hash.update(bytes);
    writeFileSync(descriptor, bytes);
  };
  const waiting: Uint8Array[] = [];
  let length = 0;
  let written = 0;
  for (const statement of statements) {
    waiting.push(statement);
    length += statement.length;
    if (length - written < PIECE_BYTES) continue;
    write(waiting.splice(0));
    written = length;
  }
  const lengthBytes = Buffer.alloc(LENGTH_BYTES);
  lengthBytes.writeBigUInt64BE(BigInt(length));
  write([...waiting, serialize(state), lengthBytes]);
  writeFileSync(descriptor, hash.digest());
  return length;
}

/** Returns the way to read the statements back, or nothing if the directory takes no such file. */
export function writeSnapshot(
  file: string,
  state: unknown,
  statements: Iterable<Uint8Array>,
  isShared: boolean,
): ReadBytes | undefined {
  let descriptor: number | undefined;
  try {
    const length = makeWhole(file, partial => {
      descriptor = openSync(partial, 'wx+');
      return writeContent(descriptor, state, statements);
    });
    return hold(file, descriptor as number, length, isShared);
  } catch (error) {
    if (descriptor !== undefined) closeSync(descriptor);
    if ((error as NodeJS.ErrnoException).syscall === undefined) throw error;
    return undefined;
  }
}
