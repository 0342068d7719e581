import { type KeyboardEvent, type ReactNode, useId } from 'react';
import { DATA_RULES } from '../../model/data-rules.ts';
import type { PlacedFinding } from '../../workspace/validate-dataset.ts';
import { VirtualList } from '../controls/VirtualList.tsx';
import { SeverityIcon } from './GroupChart.tsx';

const ROW_HEIGHT = 46;

/** The same from one run to the next. */
export const keyOfFinding = ({ rule, layer, featureId, attribute }: PlacedFinding): string =>
  JSON.stringify([rule, layer, featureId, attribute]);

interface FindingListProps {
  readonly findings: readonly PlacedFinding[];
  readonly currentKey: string | undefined;
  readonly onChoose: (finding: PlacedFinding) => void;
}

export function FindingList({ findings, currentKey, onChoose }: FindingListProps): ReactNode {
  const id = useId();
  const current = currentKey ? findings.findIndex((finding) => keyOfFinding(finding) === currentKey) : -1;
  const move = (event: KeyboardEvent): void => {
    const targets: Readonly<Record<string, number>> = {
      ArrowDown: current + 1,
      ArrowUp: current - 1,
      Home: 0,
      End: findings.length - 1,
      Enter: Math.max(current, 0),
    };
    const finding = findings[targets[event.key] ?? -1];
    if (!finding) return;
    event.preventDefault();
    onChoose(finding);
  };
  return (
    <VirtualList
      className="finding-list"
      role="listbox"
      aria-label="Findings"
      aria-activedescendant={current < 0 ? undefined : `${id}-${current}`}
      tabIndex={0}
      onKeyDown={move}
      items={findings}
      rowHeight={ROW_HEIGHT}
      currentIndex={current}
    >
      {(finding, style, index) => (
        // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the list has the focus and the keys
        <div
          key={index}
          id={`${id}-${index}`}
          role="option"
          aria-selected={index === current}
          aria-posinset={index + 1}
          aria-setsize={findings.length}
          style={style}
          title={finding.message}
          onClick={() => onChoose(finding)}
        >
          <SeverityIcon severity={finding.severity} />
          <span className="truncate">{finding.message}</span>
          <small className="truncate">
            {finding.layer} {finding.feature?.id} · {DATA_RULES[finding.rule]}
            {finding.fix !== undefined && ` · fix: "${finding.fix}"`}
          </small>
        </div>
      )}
    </VirtualList>
  );
}
