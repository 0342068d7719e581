import { type ReactNode, useMemo } from 'react';
import type { ExportPreview } from '../../workspace/export.ts';
import { VirtualList } from '../controls/VirtualList.tsx';
import { tokensOf } from './highlight.ts';
import './export.css';

/** A list of a thousand values can be one line. The download has all of it. */
const LONGEST_LINE = 2000;

export function CodeView({
  preview: { text, language },
}: {
  readonly preview: Pick<ExportPreview, 'text' | 'language'>;
}): ReactNode {
  const lines = useMemo(() => text.trimEnd().split('\n'), [text]);
  return (
    <VirtualList className="code-view" items={lines} rowHeight={19} tabIndex={0} role="group" aria-label="Schema text">
      {(line, style, index) => (
        <code key={index} style={{ ...style, right: undefined }}>
          {tokensOf(line.slice(0, LONGEST_LINE), language).map(({ text: part, kind, start }) => (
            <span key={start} className={kind && `token-${kind}`}>
              {part}
            </span>
          ))}
          {line.length > LONGEST_LINE && ' …'}
        </code>
      )}
    </VirtualList>
  );
}
