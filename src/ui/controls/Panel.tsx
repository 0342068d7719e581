import { type KeyboardEvent, type PointerEvent, type ReactNode, useState } from 'react';
import { usePreferences } from '../state/preferences.ts';

interface PanelProps {
  /** Its accessible name, and the name under which its size is remembered. */
  readonly label: string;
  /** The side of its parent on which it sits. */
  readonly side: 'left' | 'right' | 'bottom';
  readonly size: number;
  readonly least?: number;
  readonly children: ReactNode;
}

const WIDE_WINDOW = 1700;
const KEY_STEP = 24;
const KEY_DIRECTIONS: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowUp: -1, ArrowRight: 1, ArrowDown: 1 };

/** A panel that is resized by dragging its inner edge, or with the arrow keys. */
export function Panel({ label, side, size: initial, least = 120, children }: PanelProps): ReactNode {
  // Sidebars hold long names, and take their share of a wide window.
  const usual = side === 'left' && innerWidth >= WIDE_WINDOW ? Math.round(initial * 1.25) : initial;
  const size = usePreferences((preferences) => preferences.panelSizes[label] ?? usual);
  const [drag, setDrag] = useState<{ readonly from: number; readonly size: number }>();
  const isBottom = side === 'bottom';
  const most = Math.round((isBottom ? innerHeight : innerWidth) * 0.6);
  const resize = (base: number, moved: number): void => {
    const next = Math.round(Math.min(most, Math.max(least, base + (side === 'left' ? moved : -moved))));
    usePreferences.setState(({ panelSizes }) => ({ panelSizes: { ...panelSizes, [label]: next } }));
  };
  const at = (event: PointerEvent): number => (isBottom ? event.clientY : event.clientX);
  return (
    <section className={`panel ${side}`} aria-label={label} style={{ flexBasis: size }}>
      {children}
      <hr
        className="splitter"
        tabIndex={0}
        aria-label={`Resize ${label}`}
        aria-orientation={isBottom ? 'horizontal' : 'vertical'}
        aria-valuenow={size}
        aria-valuemin={least}
        aria-valuemax={most}
        onPointerDown={(event) => {
          event.preventDefault();
          event.currentTarget.setPointerCapture(event.pointerId);
          setDrag({ from: at(event), size });
        }}
        onPointerMove={(event) => drag && resize(drag.size, at(event) - drag.from)}
        onLostPointerCapture={() => setDrag(undefined)}
        onKeyDown={({ key }: KeyboardEvent) =>
          key in KEY_DIRECTIONS && resize(size, (KEY_DIRECTIONS[key] ?? 0) * KEY_STEP)
        }
      />
    </section>
  );
}
