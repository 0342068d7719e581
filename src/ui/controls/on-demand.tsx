import { type ComponentType, type ReactNode, useEffect, useState } from 'react';

type Load<Props> = () => Promise<{ readonly default: ComponentType<Props> }>;

/** A hook that fetches a component's code once it is needed. It gives undefined until then, and throws if that fails. */
export function hookToLoad<Props>(load: Load<Props>): (isNeeded: boolean) => ComponentType<Props> | undefined {
  let Loaded: ComponentType<Props> | undefined;
  return function useLoaded(isNeeded) {
    const [{ Shown, error }, setOutcome] = useState<{ Shown?: typeof Loaded; error?: unknown }>({ Shown: Loaded });
    useEffect(() => {
      if (Shown || !isNeeded) return;
      load().then(
        (module) => {
          Loaded = module.default;
          setOutcome({ Shown: Loaded });
        },
        (cause: unknown) => setOutcome({ error: cause }),
      );
    }, [Shown, isNeeded]);
    if (error) throw error;
    return Shown;
  };
}

/**
 * A component whose code is fetched when it is first shown. React's `lazy` would leave the place blank for 300 ms,
 * however soon the code came.
 */
export function onDemand<Props extends object>(load: Load<Props>): ComponentType<Props> {
  const useLoaded = hookToLoad(load);
  return function OnDemand(props: Props): ReactNode {
    const Shown = useLoaded(true);
    return Shown && <Shown {...props} />;
  };
}
