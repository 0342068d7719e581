import './styles/tokens.css';
import './styles/base.css';
import './controls/controls.css';
import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';
import { keepOffline } from './offline/updates.ts';
import { App } from './shell/App.tsx';
import { warmUp } from './shell/warm-up.ts';
import { followAddress } from './state/projects.ts';

const root = document.getElementById('root') as HTMLElement;
// Elsewhere a browser withholds the locks and the random ids that every project needs.
if (isSecureContext) {
  followAddress();
  warmUp();
  keepOffline();
  createRoot(root).render(
    <StrictMode>
      <App />
    </StrictMode>,
  );
} else {
  root.textContent = 'PIM Studio cannot run at this address. It must be served over HTTPS, or from localhost.';
}
