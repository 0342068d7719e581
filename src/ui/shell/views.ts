import { GitFork, History, type LucideIcon, Map as MapIcon, Network, ShieldCheck, Table2 } from 'lucide-react';
import { type ComponentType, lazy } from 'react';
import { ModelView } from '../model/ModelView.tsx';
import type { View } from '../state/route.ts';

export const VIEW_SPECS: Readonly<
  Record<View, { readonly title: string; readonly icon: LucideIcon; readonly Content: ComponentType }>
> = {
  model: { title: 'Model', icon: Table2, Content: ModelView },
  diagram: { title: 'Diagram', icon: Network, Content: lazy(() => import('../diagram/DiagramView.tsx')) },
  map: { title: 'Map', icon: MapIcon, Content: lazy(() => import('../map/MapView.tsx')) },
  configurations: {
    title: 'Configurations',
    icon: GitFork,
    Content: lazy(() => import('../configurations/ConfigurationsView.tsx')),
  },
  versions: { title: 'Versions', icon: History, Content: lazy(() => import('../versions/VersionsView.tsx')) },
  validate: { title: 'Validate', icon: ShieldCheck, Content: lazy(() => import('../validate/ValidateView.tsx')) },
};
