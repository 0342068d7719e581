import { useState } from 'react';

/** A value that is made once for each subject. Unlike `useMemo`, it is never made again for the same one. */
export function useFor<T>(subject: string | undefined, make: () => T): T {
  const [held, hold] = useState(() => ({ subject, value: make() }));
  if (held.subject === subject) return held.value;
  const next = { subject, value: make() };
  hold(next);
  return next.value;
}
