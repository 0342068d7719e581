import { deriveWithin } from '../../model/derived.ts';

/** Short enough for a key press not to notice. */
const SLICE_MS = 8;

/** Derives something large between the page's other tasks, starting after `delay`. Returns the way to stop. */
export function deriveInSlices<T>(delay: number, work: () => T, onDone?: (value: T) => void): () => void {
  const slice = (): void => {
    const done = deriveWithin(SLICE_MS, work);
    if (done) onDone?.(done.value);
    else timer = setTimeout(slice);
  };
  let timer = setTimeout(slice, delay);
  return () => clearTimeout(timer);
}
