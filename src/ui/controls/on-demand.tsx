import { type ComponentType, type ReactNode, useEffect, useState } from 'react';

/**
 * A component whose code is fetched when it is first shown. React's `lazy` would leave the place blank for 300 ms,
 * however soon the code came.
 */
export function onDemand<Props extends object>(
  load: () => Promise<{ readonly default: ComponentType<Props> }>,
): ComponentType<Props> {
  let Loaded: ComponentType<Props> | undefined;
  return function OnDemand(props: Props): ReactNode {
    const [{ Shown, error }, setOutcome] = useState<{ Shown?: typeof Loaded; error?: unknown }>({ Shown: Loaded });
    useEffect(() => {
      if (Shown) return;
      load().then(
        (module) => {
          Loaded = module.default;
          setOutcome({ Shown: Loaded });
        },
        (cause: unknown) => setOutcome({ error: cause }),
      );
    }, [Shown]);
    if (error) throw error;
    return Shown && <Shown {...props} />;
  };
}
