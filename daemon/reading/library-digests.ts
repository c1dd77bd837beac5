export const LIBRARY_DIGESTS: ReadonlyMap<string, readonly string[]> = new Map([]);
