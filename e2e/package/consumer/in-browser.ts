import { setSqliteWasmUrl } from 'pim-studio';
import wasmUrl from 'sql.js/dist/sql-wasm-browser.wasm?url';
import { use } from './use.js';

if (location.search !== '?without-wasm') setSqliteWasmUrl(wasmUrl);
document.body.textContent = await use().catch(String);
