// A stream's statements and declarations as terms, for all that looks into them.
export { type Axiom, Declarations, type Item } from './declarations.js';
export { type Recursion, run } from './recursion.js';
export { type Matching, Workbench } from './workbench.js';
