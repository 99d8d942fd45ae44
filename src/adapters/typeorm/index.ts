export { columnsOf } from './columns.js';
export { typeormLookup } from './lookup.js';
export { typeormStore } from './store.js';
