import { ChevronDown, ChevronRight, EyeOff, Folder, Search } from 'lucide-react';
import { type CSSProperties, type KeyboardEvent, type ReactNode, useId, useMemo, useRef, useState } from 'react';
import { parentOf } from '../../model/configurations.ts';
import { constraintsOf } from '../../model/resolve/constraints.ts';
import { allHeadsOf } from '../../model/resolve/heads.ts';
import { ActionButton } from '../controls/Button.tsx';
import { FilterBox } from '../controls/FilterBox.tsx';
import { ConstraintIcon, FeatureTypeIcon } from '../controls/icons.tsx';
import { VirtualList } from '../controls/VirtualList.tsx';
import { clamp } from '../grid/selection.ts';
import { useActions } from '../state/actions.ts';
import { reveal } from '../state/reveal.ts';
import { navigate, useRoute } from '../state/route.ts';
import { useScope } from '../state/scope.ts';
import { creationActions } from './actions.tsx';
import { constraintOutline, featureTypeOutline, type OutlineLine } from './outline-lines.ts';

const STEPS: Readonly<Record<string, number>> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -15,
  PageDown: 15,
  Home: -Infinity,
  End: Infinity,
};

function Mark({
  line: { element },
  configurationID,
}: {
  readonly line: OutlineLine;
  readonly configurationID: string;
}): ReactNode {
  if (!element) return null;
  if ('offered' in element && element.offered) return <span className="badge warning">new</span>;
  if (element.leftOut) return <EyeOff role="img" aria-label="left out" />;
  if (element.definedIn === configurationID) return <span className="badge added">added</span>;
  return element.overridden.length > 0 && <span className="badge overridden">changed</span>;
}

/** The feature types or the constraints, as a tree in which moving is selecting. */
export function Outline({ kind }: { readonly kind: 'featureType' | 'constraint' }): ReactNode {
  const scope = useScope();
  const treeID = useId();
  const filterBox = useRef<HTMLInputElement>(null);
  const selectedID = useRoute((route) => (route.kind === kind ? route.id : undefined));
  const [filter, setFilter] = useState('');
  const [collapsed, setCollapsed] = useState<ReadonlySet<string>>(new Set());
  /** A container can have the keyboard without being the selection. */
  const [focus, setFocus] = useState<{ readonly id: string; readonly over: string | undefined }>();
  const elements = kind === 'featureType' ? allHeadsOf(scope) : constraintsOf(scope);
  const lines = useMemo(
    () =>
      elements &&
      (kind === 'featureType' ? featureTypeOutline(scope, filter, collapsed) : constraintOutline(scope, filter)),
    [elements, kind, scope, filter, collapsed],
  );
  const currentID = focus && focus.over === selectedID ? focus.id : selectedID;
  const current = lines.findIndex(({ id }) => id === currentID);
  const noun = kind === 'featureType' ? 'Feature types' : 'Value lists';

  const visit = (line: OutlineLine | undefined, replace: boolean): void => {
    setFocus(line && !line.element ? { id: line.id, over: selectedID } : undefined);
    if (line?.element) navigate({ kind, id: line.id }, { replace });
  };
  const step = (by: number): void => visit(lines[clamp(current + by, lines.length - 1)], selectedID !== undefined);
  const stepElement = (by: 1 | -1): void =>
    visit(
      (by > 0 ? lines.slice(current + 1) : lines.slice(0, Math.max(0, current)).reverse()).find((line) => line.element),
      true,
    );
  const enterPage = (): void => reveal({ place: kind === 'featureType' ? 'uses' : 'values' });
  const expand = (line: OutlineLine | undefined, isExpanded: boolean): void => {
    if (line?.isExpanded !== undefined)
      setCollapsed(new Set(isExpanded ? [...collapsed].filter((id) => id !== line.id) : [...collapsed, line.id]));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const line = lines[current];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in STEPS) step(STEPS[event.key] ?? 0);
    else if (event.key === 'ArrowLeft' || event.key === 'ArrowRight') expand(line, event.key === 'ArrowRight');
    else if (event.key === 'Enter' && line?.element) enterPage();
    else if (/^[\p{L}\p{N}]$/u.test(event.key)) {
      setFilter(event.key);
      filterBox.current?.focus();
    } else return;
    event.preventDefault();
  };
  const keepingGrid = (move: () => void) => (): void => {
    const wasInGrid = document.activeElement?.matches('[role=grid]');
    move();
    if (wasInGrid) enterPage();
  };
  useActions([
    { title: `Find in ${noun.toLowerCase()}`, icon: Search, keys: ['Alt+F'], run: () => filterBox.current?.select() },
    { title: 'Next in the sidebar', keys: ['Alt+PageDown', 'Alt+J'], run: keepingGrid(() => stepElement(1)) },
    { title: 'Previous in the sidebar', keys: ['Alt+PageUp', 'Alt+K'], run: keepingGrid(() => stepElement(-1)) },
  ]);

  const renderLine = (line: OutlineLine, style: CSSProperties, index: number): ReactNode => {
    const { id, name, depth, element, isExpanded } = line;
    const Twisty = isExpanded ? ChevronDown : ChevronRight;
    return (
      <div
        key={id}
        id={`${treeID}-${index}`}
        role="treeitem"
        tabIndex={-1}
        className={`outline-line ${index === current ? 'current' : ''} ${element?.leftOut ? 'left-out' : ''} ${element ? '' : 'container'}`}
        style={{ ...style, paddingLeft: 4 + depth * 14 }}
        aria-label={name}
        aria-level={depth + 1}
        aria-selected={id === selectedID}
        aria-expanded={isExpanded}
        onMouseDown={(event) => {
          event.preventDefault();
          document.getElementById(treeID)?.focus();
          if (!element || (event.target as Element).closest('.twisty')) expand(line, !isExpanded);
          else visit(line, false);
        }}
      >
        <span className={isExpanded === undefined ? 'no-twisty' : 'twisty'}>
          {isExpanded !== undefined && <Twisty aria-hidden />}
        </span>
        {!element ? (
          <Folder aria-hidden />
        ) : 'type' in element ? (
          <ConstraintIcon type={element.type} />
        ) : (
          <FeatureTypeIcon type={element} />
        )}
        <span className="truncate grow" title={name}>
          {name}
        </span>
        {parentOf(scope) && <Mark line={line} configurationID={scope.configurationID} />}
      </div>
    );
  };

  const openFirst = (): void => {
    if (current < 0)
      visit(
        lines.find((line) => line.element),
        false,
      );
    document.getElementById(treeID)?.focus();
  };
  return (
    <>
      <div className="toolbar outline-tools">
        <FilterBox
          ref={filterBox}
          label={`Find in ${noun.toLowerCase()}`}
          value={filter}
          onChange={setFilter}
          onDone={openFirst}
        />
        <ActionButton action={creationActions(scope)[kind]} label={null} />
      </div>
      {lines.length === 0 ? (
        <p className="outline-empty">{filter ? 'Nothing matches.' : 'None yet.'}</p>
      ) : (
        <VirtualList
          id={treeID}
          role="tree"
          className="outline"
          tabIndex={0}
          aria-label={noun}
          aria-activedescendant={current < 0 ? undefined : `${treeID}-${current}`}
          items={lines}
          rowHeight={26}
          currentIndex={current}
          onKeyDown={onKeyDown}
        >
          {renderLine}
        </VirtualList>
      )}
    </>
  );
}
