// Piscina loads its file with `require`. Node aborts the whole process if a thread is ended
// while it requires an ES module, so the worker's modules are imported from this CommonJS file.
export default import('./worker.js').then(worker => worker.default);
