// The first screen is small. What opening a model needs is loaded while the user reads it.
import { type ComponentType, useEffect, useState } from 'react';
import { session } from '../state/session.ts';

const AFTER_PAINT_MS = 200;

/** Undefined until it has loaded. */
export function useWorkbench(isNeeded: boolean): ComponentType | undefined {
  const [loaded, setLoaded] = useState<{ readonly default?: ComponentType; readonly error?: unknown }>({});
  useEffect(() => {
    const load = (): void => {
      // What fails to load here is reported when it is needed.
      session.warmUp().catch(() => undefined);
      import('./Workbench.tsx').then(setLoaded, (error: unknown) => isNeeded && setLoaded({ error }));
      import('../import/open-files.tsx').catch(() => undefined);
    };
    const timer = setTimeout(load, isNeeded ? 0 : AFTER_PAINT_MS);
    return () => clearTimeout(timer);
  }, [isNeeded]);
  if (loaded.error) throw loaded.error;
  return loaded.default;
}
