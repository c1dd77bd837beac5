// Owns: a noted hash is believed only for the very bytes that it was taken from.
import { createHash } from 'node:crypto';
import { open, readFile } from 'node:fs/promises';
import { StreamHash } from '../../protocol/frames.js';
import { readSegment } from '../../protocol/segment.js';
import { writeWhole } from '../base/whole-file.js';

async function fileHash(file: string): Promise<string> {
  const hash = createHash('sha256');
  const buffer = Buffer.allocUnsafe(1 << 20);
  const handle = await open(file);
  try {
    for (;;) {
      const { bytesRead } = await handle.read(buffer, 0, buffer.length);
      if (bytesRead === 0) return hash.digest('hex');
      hash.update(buffer.subarray(0, bytesRead));
    }
  } finally {
    await handle.close();
  }
}

/** Ties a stream's hash to the bytes of a file. A damaged note, or another file's, fits nothing. */
function note(streamHash: string, ofFile: string): string {
  const seal = createHash('sha256').update(`${streamHash} ${ofFile}`).digest('hex');
  return `${streamHash} ${seal}\n`;
}

/** The `StreamHash` of a segment. A note beside the file spares decompressing it again. */
export async function segmentHash(file: string): Promise<string> {
  const noteFile = `${file}.hash`;
  const ofFile = await fileHash(file);
  const noted = await readFile(noteFile, 'utf8').catch(() => '');
  const [claimed] = noted.split(' ');
  if (noted === note(claimed, ofFile)) return claimed;
  const hash = new StreamHash();
  for await (const message of readSegment(file)) hash.add(message);
  // Another run may have replaced the file meanwhile.
  if ((await fileHash(file)) !== ofFile) return hash.sha256;
  try {
    writeWhole(noteFile, note(hash.sha256, ofFile));
  } catch {
    // The note only saves time.
  }
  return hash.sha256;
}
