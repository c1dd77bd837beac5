import { createHash } from 'node:crypto';

export const DIGEST_BYTES = 32;

type Part = string | Uint8Array;

/** SHA-256 of some parts, each after its length, so that no two lists of parts hash alike. */
export function digestBytes(...parts: readonly Part[]): Buffer {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(`${Buffer.byteLength(part)}:`).update(part);
  return hash.digest();
}

export function digest(...parts: readonly Part[]): string {
  return digestBytes(...parts).toString('base64');
}

/** A short hash that is fit for a file name. */
export function hexDigest(...parts: readonly string[]): string {
  return digestBytes(...parts).toString('hex', 0, 6);
}
