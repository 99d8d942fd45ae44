export { type CheckStoreOptions, checkStore } from './check-store.js';
export { type DecoratorUse, decoratorsOf, hasDecorator } from './decorators.js';
export { type Changes, type SubmitOptions, submit } from './submit.js';
