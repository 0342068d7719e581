import { expose } from 'comlink';
import wasmUrl from 'sql.js/dist/sql-wasm-browser.wasm?url';
import { setSqliteWasmUrl } from '../../workspace/engine.ts';
import { Session } from './session.ts';

setSqliteWasmUrl(wasmUrl);
// Announcements share Comlink's port, which ignores them, so that they keep their order among its answers.
expose(new Session((announcement) => postMessage(announcement)));
