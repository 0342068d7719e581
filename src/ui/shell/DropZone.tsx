import { FileUp } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { toastError } from '../state/toasts.ts';
import { openFiles } from './file-actions.tsx';

/** Takes files that are dropped anywhere on the page. */
export function DropZone(): ReactNode {
  const [depth, setDepth] = useState(0);
  useEffect(() => {
    const listening = new AbortController();
    const on = (type: 'dragenter' | 'dragleave' | 'dragover' | 'drop', handle: (files: File[]) => void): void => {
      const listener = (event: DragEvent): void => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        handle([...event.dataTransfer.files]);
      };
      addEventListener(type, listener, listening);
    };
    // Each element under the pointer reports its own enter and leave.
    on('dragenter', () => setDepth((now) => now + 1));
    on('dragleave', () => setDepth((now) => Math.max(0, now - 1)));
    on('dragover', () => {});
    on('drop', (files) => {
      setDepth(0);
      openFiles(files).catch(toastError);
    });
    return () => listening.abort();
  }, []);
  return (
    depth > 0 && (
      <div className="drop-zone">
        <FileUp aria-hidden />
        Drop a model, a schema or data
      </div>
    )
  );
}
