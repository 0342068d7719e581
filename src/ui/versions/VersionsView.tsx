import { lazy, type ReactNode, Suspense } from 'react';
import { CompareView } from '../compare/CompareView.tsx';
import { Tabs } from '../controls/Tabs.tsx';
import { navigate, useRoute } from '../state/route.ts';
import { VersionsGrid } from './VersionsGrid.tsx';

const MigrateView = lazy(() => import('../migrate/MigrateView.tsx'));

export default function VersionsView(): ReactNode {
  const tab = useRoute((route) => route.tab);
  const migrate = (
    <Suspense>
      <MigrateView />
    </Suspense>
  );
  return (
    <Tabs
      label="Versions"
      current={tab}
      onChange={(id) => navigate({ tab: id }, { replace: true })}
      tabs={[
        { id: 'versions', title: 'Versions', content: <VersionsGrid /> },
        { id: 'compare', title: 'Compare', content: <CompareView /> },
        { id: 'migrate', title: 'Migrate', content: migrate },
      ]}
    />
  );
}
