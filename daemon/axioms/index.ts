// What kind each axiom is: standard, a sound definition, or plain.
export { type AxiomKind, type Classification, Classifier, type Conflicts } from './classifier.js';
export { type Definition, DefinitionIndex } from './conflicts.js';
export { withNotation } from './failure-notation.js';
export { itemName } from './shapes.js';
export { LOGICS } from './standard.js';
