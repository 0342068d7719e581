// Reading and importing go in a few long stages, between which the page hears of progress and may cancel.
import { CancelledError } from '../../errors.ts';

/** Says what share of a job is done. Throws `CancelledError` if the job is no longer wanted. */
export type Reach = (fraction: number) => Promise<void>;

export class Stages {
  readonly #onProgress: (fraction: number) => void;
  #cancellations = 0;

  constructor(onProgress: (fraction: number) => void) {
    this.#onProgress = onProgress;
  }

  /** A job changes nothing before its last `Reach`, so that cancelling leaves no trace. */
  begin(): Reach {
    const before = this.#cancellations;
    return async (fraction) => {
      // Lets in a cancellation that came during the stage.
      await new Promise((resume) => setTimeout(resume));
      if (this.#cancellations !== before) throw new CancelledError('It was cancelled.');
      this.#onProgress(fraction);
    };
  }

  /** Of every job that is under way. */
  cancel(): void {
    this.#cancellations++;
  }
}
