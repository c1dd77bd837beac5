export const PROTOCOL_VERSION = 1;

/** The largest message, in bytes, on the wire and in a recording. */
export const MAX_MESSAGE_BYTES = 256 * 1024 * 1024;
/** The deepest nesting of msgpack arrays and maps. */
export const MAX_NESTING = 8;
/** The most msgpack values in one message, not counting those inside blocks. */
export const MAX_VALUES = 4_000_000;
/** Every index in a block is below this. */
export const MAX_INDEX = 2 ** 28;
/** The most ancestors of one session. */
export const MAX_SESSION_DEPTH = 100;
/** The most theories of one client. Each keeps a byte for every earlier one. */
export const MAX_THEORIES = 50_000;
/** The most bytes of theories and statements of one client, which stay in memory. */
export const MAX_KEPT_BYTES = 4 * 1024 ** 3;
