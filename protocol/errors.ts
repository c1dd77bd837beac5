/** The stream breaks the protocol. Nothing that follows in it can be read. */
export class ProtocolError extends Error {}

/** The sender went away before the end of its stream. What it had sent is good. */
export class ConnectionCut extends ProtocolError {}
