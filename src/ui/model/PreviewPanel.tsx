import { PanelRightClose, PanelRightOpen } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { ResolvedFeatureType } from '../../model/resolved.ts';
import { ActionButton } from '../controls/Button.tsx';
import { onDemand } from '../controls/on-demand.tsx';
import { Panel } from '../controls/Panel.tsx';
import { Tabs } from '../controls/Tabs.tsx';
import { useActions } from '../state/actions.ts';
import { usePreferences } from '../state/preferences.ts';

const MapPreview = onDemand(() => import('../map/MapPreview.tsx'));
const SchemaPreview = onDemand(() => import('../export/SchemaPreview.tsx'));

/** The selected feature type on the map or as a schema. Both follow each edit. */
export function PreviewPanel({ type }: { readonly type: ResolvedFeatureType }): ReactNode {
  const isShown = usePreferences((preferences) => preferences.showsPreview);
  const [tab, setTab] = useState('map');
  const toggle = {
    title: isShown ? 'Hide the preview' : 'Show the preview',
    icon: isShown ? PanelRightClose : PanelRightOpen,
    keys: ['Alt+P'],
    run: () => usePreferences.setState({ showsPreview: !isShown }),
  };
  useActions([toggle]);
  if (!isShown)
    return (
      <div className="preview-rail">
        <ActionButton action={toggle} label={null} />
      </div>
    );
  return (
    <Panel label="Preview" side="right" size={Math.round(innerWidth * 0.27)} least={260}>
      <Tabs
        label="Preview"
        current={tab}
        onChange={setTab}
        tabs={[
          {
            id: 'map',
            title: 'Map',
            content: <MapPreview type={type} />,
          },
          {
            id: 'schema',
            title: 'Schema',
            content: <SchemaPreview type={type} />,
          },
        ]}
      >
        <ActionButton action={toggle} label={null} />
      </Tabs>
    </Panel>
  );
}
