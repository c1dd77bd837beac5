// Statements and definitions in ordinary notation. No verdict depends on anything here.
export { type Explained, Explainer, type Explanation, mentionsIn } from './explanations.js';
export { LIBRARY_SESSIONS } from './libraries.js';
export { type Mention, type Span, textOf } from './phrases.js';
export { Reader, trustSigns } from './reader.js';
export { withReading } from './rejections.js';
export { readingsOf } from './texts.js';
