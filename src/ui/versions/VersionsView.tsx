import type { ReactNode } from 'react';
import { CompareView } from '../compare/CompareView.tsx';
import { onDemand } from '../controls/on-demand.tsx';
import { Tabs } from '../controls/Tabs.tsx';
import { navigate, useRoute } from '../state/route.ts';
import { VersionsGrid } from './VersionsGrid.tsx';

const MigrateView = onDemand(() => import('../migrate/MigrateView.tsx'));

export default function VersionsView(): ReactNode {
  const tab = useRoute((route) => route.tab);
  return (
    <Tabs
      label="Versions"
      current={tab}
      onChange={(id) => navigate({ tab: id }, { replace: true })}
      tabs={[
        { id: 'versions', title: 'Versions', content: <VersionsGrid /> },
        { id: 'compare', title: 'Compare', content: <CompareView /> },
        { id: 'migrate', title: 'Migrate', content: <MigrateView /> },
      ]}
    />
  );
}
