/** All that the layers above may import of the engine, the solvers and the verdicts. */
export { INNER_FORMS } from '../solvers/forms/descriptor.js';
export { FIT_OPTIONS } from '../solvers/data/index.js';
export * from '../verdicts/fit.js';
export * from '../verdicts/request.js';
export * from '../verdicts/verdict.js';
export type { Progress } from '../solvers/search/budget.js';
export * from '../verdicts/budget.js';
export * from './form-table.js';
export * from './job.js';
export * from '../verdicts/structure.js';
