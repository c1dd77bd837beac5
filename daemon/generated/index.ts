// Which equations Isabelle's own tools have asserted, for code generation.
export { type FactSource, GeneratedEquations } from './equations.js';
export { GeneratorForms } from './forms.js';
