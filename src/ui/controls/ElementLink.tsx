import type { ComponentProps, ReactNode } from 'react';
import type { Target } from '../../model/rules/violation.ts';
import { goTo } from '../state/reveal.ts';
import { hrefTo, routeOf } from '../state/route.ts';

/** A real link, so that it can be copied, which also leads to the very cell when it is clicked. */
export function ElementLink({ to, ...props }: ComponentProps<'a'> & { readonly to: Target }): ReactNode {
  return (
    <a
      href={hrefTo(routeOf(to))}
      onClick={(event) => {
        if (event.ctrlKey || event.metaKey || event.shiftKey) return;
        event.preventDefault();
        goTo(to);
      }}
      {...props}
    />
  );
}
