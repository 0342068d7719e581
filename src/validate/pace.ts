import { PimError } from '../errors.ts';

export interface PaceOptions {
  /** Called now and then with the share that is done. */
  readonly onProgress?: ((fraction: number) => void) | undefined;
  readonly signal?: AbortSignal | undefined;
}

const ROWS_BETWEEN_GLANCES = 64;
const SLICE_MS = 50;

/** Shares the thread, so that progress is seen and a cancellation heard. */
export class Pace {
  readonly #options: PaceOptions;
  readonly #total: number;
  readonly #whenCancelled: string;
  #done = 0;
  #since = performance.now();

  constructor(total: number, options: PaceOptions, whenCancelled: string) {
    this.#total = total;
    this.#options = options;
    this.#whenCancelled = whenCancelled;
  }

  /** Counts a row, and says whether it is time to rest. */
  step(): boolean {
    return ++this.#done % ROWS_BETWEEN_GLANCES === 0 && this.isTired;
  }

  get isTired(): boolean {
    return performance.now() - this.#since > SLICE_MS;
  }

  async rest(): Promise<void> {
    this.#options.onProgress?.(this.#total === 0 ? 0 : this.#done / this.#total);
    await new Promise((resolve) => setTimeout(resolve));
    if (this.#options.signal?.aborted) throw new PimError(this.#whenCancelled);
    this.#since = performance.now();
  }
}
