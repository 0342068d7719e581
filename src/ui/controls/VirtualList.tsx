import { useVirtualizer } from '@tanstack/react-virtual';
import { type ComponentProps, type CSSProperties, type ReactNode, useEffect, useRef } from 'react';

interface VirtualListProps<T> extends Omit<ComponentProps<'div'>, 'children'> {
  readonly items: readonly T[];
  readonly rowHeight: number;
  /** Kept in view, and in the page even when it is scrolled away. */
  readonly currentIndex?: number;
  /** Must give its element a key, and the `style`. */
  readonly children: (item: T, style: CSSProperties, index: number) => ReactNode;
}

/** A scrolling list that draws only the rows in view. */
export function VirtualList<T>({
  items,
  rowHeight,
  currentIndex = -1,
  children,
  className = '',
  ...props
}: VirtualListProps<T>): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const virtualizer = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 8,
  });
  useEffect(() => {
    if (currentIndex >= 0) virtualizer.scrollToIndex(currentIndex);
  }, [virtualizer, currentIndex]);
  const indexes = virtualizer.getVirtualItems().map(({ index }) => index);
  if (currentIndex >= 0 && !indexes.includes(currentIndex)) indexes.push(currentIndex);
  return (
    <div ref={scroller} className={`virtual-list ${className}`} {...props}>
      <div style={{ height: items.length * rowHeight, position: 'relative' }}>
        {indexes.map((index) => {
          const item = items[index];
          return item === undefined
            ? null
            : children(
                item,
                { position: 'absolute', top: index * rowHeight, left: 0, right: 0, height: rowHeight },
                index,
              );
        })}
      </div>
    </div>
  );
}
