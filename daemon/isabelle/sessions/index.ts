// Reads an installation, its ROOT files and theory headers, and plans the sessions.
export { Catalogue } from './catalogue.js';
export { DeclaredOptions } from './declared-options.js';
export { EntryFaults } from './entry-faults.js';
export { type Header, loadedFiles, parseHeader } from './header.js';
export { ImportGraph } from './imports.js';
export {
  expandPath,
  findIsabelle,
  inspectIsabelle,
  type Installation,
  platformFault,
  WHERE_TO_GET,
} from './installation.js';
export { leavesOf, type PlannedSession, planSessions, SORRY_WORD } from './plan.js';
export { type Option, optionList, readRoot, type Session, type TheoryGroup } from './root.js';
export { entryText, optionsText } from './root-text.js';
export { withLoadedFiles } from './session-sources.js';
export { SourceWalk } from './source-faults.js';
export { isDirectory, isFile, readSource } from './source-files.js';
export { TokenReader } from './token-reader.js';
export { endOfComment, quote, type Token, tokenise } from './tokens.js';
