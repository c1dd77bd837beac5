import { ProtocolError } from '../../protocol/errors.js';
import { MAX_KEPT_BYTES } from '../../protocol/limits.js';

const FIRST_CHUNK_BYTES = 64 * 1024;
const CHUNK_BYTES = 4 * 1024 * 1024;
const CHUNK_SPAN = 2 ** 32;
const RELEASED = new SharedArrayBuffer(0);

/** A place in a shared log: the number of a chunk times 2³², plus an offset. */
export type Address = number;

export interface LogEntry {
  readonly references: Address[];
  readonly payload: Uint8Array;
}

/** Entries that are given up together. */
export class Region {
  private numbers: number[] = [];
  /** Two views of the last chunk. */
  private words = new Float64Array(RELEASED);
  private bytes = new Uint8Array(RELEASED);
  private used = 0;

  constructor(private readonly chunks: SharedArrayBuffer[]) {}

  private grow(size: number): void {
    const usual = Math.min(FIRST_CHUNK_BYTES * 2 ** this.numbers.length, CHUNK_BYTES);
    const length = Math.max(size, usual);
    if (this.chunks.reduce((sum, chunk) => sum + chunk.byteLength, length) > MAX_KEPT_BYTES)
      throw new ProtocolError(`theories and statements take more than ${MAX_KEPT_BYTES} bytes`);
    this.numbers.push(this.chunks.length);
    this.chunks.push(new SharedArrayBuffer(length));
    this.writeTo(this.chunks[this.chunks.length - 1]);
  }

  private writeTo(chunk: SharedArrayBuffer): void {
    this.words = new Float64Array(chunk);
    this.bytes = new Uint8Array(chunk);
    this.used = 0;
  }

  append(references: readonly Address[], payload: Uint8Array): Address {
    const words = 2 + references.length;
    const size = 8 * (words + Math.ceil(payload.length / 8));
    if (this.used + size > this.bytes.length) this.grow(size);
    const offset = this.used;
    this.words[offset / 8] = references.length;
    this.words[offset / 8 + 1] = payload.length;
    this.words.set(references, offset / 8 + 2);
    this.bytes.set(payload, offset + 8 * words);
    this.used += size;
    return this.numbers[this.numbers.length - 1] * CHUNK_SPAN + offset;
  }

  /** No job that is still to finish may hold an address of the region. */
  release(): void {
    for (const number of this.numbers) this.chunks[number] = RELEASED;
    this.numbers = [];
    this.writeTo(RELEASED);
  }
}

/**
 * Theories and statements, written once by the main thread and read by any worker. An address never
 * gets a second meaning, and a worker learns one only through a message that is sent after the write.
 */
export class SharedLog {
  private readonly lasting: Region;

  constructor(readonly chunks: SharedArrayBuffer[] = []) {
    this.lasting = this.newRegion();
  }

  newRegion(): Region {
    return new Region(this.chunks);
  }

  /** The entry stays as long as the log. */
  append(references: readonly Address[], payload: Uint8Array): Address {
    return this.lasting.append(references, payload);
  }

  read(address: Address): LogEntry {
    const chunk = this.chunks[Math.floor(address / CHUNK_SPAN)];
    const offset = address % CHUNK_SPAN;
    const words = new Float64Array(chunk, offset);
    const count = words[0];
    const references: Address[] = [];
    for (let i = 0; i < count; i++) references.push(words[2 + i]);
    return { references, payload: new Uint8Array(chunk, offset + 16 + 8 * count, words[1]) };
  }
}
