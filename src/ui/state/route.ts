// Where the user is. It lives in the address's hash, so that Back, reload and links work.
import { create } from 'zustand';
import type { Target } from '../../model/rules/violation.ts';

export const VIEWS = ['model', 'diagram', 'map', 'configurations', 'versions', 'validate'] as const;
export type View = (typeof VIEWS)[number];

const KEYS = ['project', 'version', 'config', 'kind', 'id', 'tab', 'from', 'to'] as const;
const KINDS: readonly Target['kind'][] = ['featureType', 'attribute', 'constraint', 'relationship'];

export interface Route {
  readonly view: View;
  readonly project?: string | undefined;
  readonly version?: string | undefined;
  readonly config?: string | undefined;
  /** The selection. Without an id, all elements of the kind. */
  readonly kind?: Target['kind'] | undefined;
  readonly id?: string | undefined;
  readonly tab?: string | undefined;
  /** The two configurations that are compared, or migrated between. */
  readonly from?: string | undefined;
  readonly to?: string | undefined;
}

function parse(hash: string): Route {
  const [path = '', query = ''] = hash.replace(/^#\/?/, '').split('?');
  const params = new URLSearchParams(query);
  const values = Object.fromEntries(KEYS.map((key) => [key, params.get(key) ?? undefined]));
  return {
    ...values,
    view: VIEWS.find((view) => view === path) ?? 'model',
    kind: KINDS.find((kind) => kind === values.kind),
  };
}

function format(route: Route): string {
  if (!route.project) return '#/';
  return `#/${route.view}?${new URLSearchParams(KEYS.flatMap((key) => (route[key] ? [[key, route[key]]] : [])))}`;
}

export const useRoute = create<Route>(() => parse(location.hash));

addEventListener('popstate', () => useRoute.setState(parse(location.hash), true));

/** The address of the current route with some changes, for a link. */
export function hrefTo(changes: Partial<Route>): string {
  return format({ ...useRoute.getState(), ...changes });
}

/** With `replace`, Back skips the place that is being left. */
export function navigate(changes: Partial<Route>, { replace = false } = {}): void {
  const hash = hrefTo(changes);
  if (hash === location.hash) return;
  history[replace ? 'replaceState' : 'pushState'](null, '', hash);
  useRoute.setState(parse(hash), true);
}

export function routeOf({ kind, id }: Pick<Target, 'kind'> & { readonly id?: string | undefined }): Partial<Route> {
  return { view: 'model', kind, id, tab: undefined };
}
