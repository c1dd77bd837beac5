import { createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { constants, createGzip } from 'node:zlib';
import { uint32 } from '../../protocol/frames.js';

export const unwritable =
  (file: string) =>
  (error: Error): never => {
    throw new Error(`${file} cannot be written: ${error.message}`);
  };

/** Writes a segment file, which appears under its name only when it is whole. */
export class SegmentWriter {
  private readonly gzip = createGzip({ level: constants.Z_BEST_SPEED, chunkSize: 1 << 18 });
  private readonly written: Promise<void>;
  private readonly partial: string;
  private parts: Uint8Array[] = [];
  private buffered = 0;

  constructor(private readonly file: string) {
    this.partial = `${file}.partial`;
    this.written = pipeline(this.gzip, createWriteStream(this.partial)).catch(unwritable(file));
    this.written.catch(() => undefined); // reported by the next `write` or `finish`
  }

  async write(message: Uint8Array): Promise<void> {
    this.parts.push(uint32(message.length), message);
    this.buffered += message.length;
    if (this.buffered < 1 << 20) return;
    const chunk = Buffer.concat(this.parts);
    this.parts = [];
    this.buffered = 0;
    // A write that waits for room is never called back if the file fails meanwhile.
    await Promise.race([
      this.written,
      new Promise<void>(resolve =>
        this.gzip.write(chunk, error => resolve(error ? this.written : undefined)),
      ),
    ]);
  }

  async finish(): Promise<void> {
    this.gzip.end(Buffer.concat(this.parts));
    await this.written;
    await rename(this.partial, this.file);
  }

  async discard(): Promise<void> {
    this.gzip.destroy();
    await this.written.catch(() => undefined);
    await rm(this.partial, { force: true });
  }
}
