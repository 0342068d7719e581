export { setSqliteWasmUrl } from '../database/sqlite.ts';
