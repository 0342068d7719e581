import { type Diff, invert, isEmpty, squash } from './diff.ts';

export interface Step<R> {
  readonly label: string;
  readonly diff: Diff<R>;
}

/** The undo history of whatever `apply` changes. When `apply` throws, the history stays where it was. */
export class History<R> {
  readonly #apply: (diff: Diff<R>) => void;
  readonly #announce: ((diff: Diff<R>) => void) | undefined;
  readonly #steps: Step<R>[] = [];
  #position = 0;

  /** `announce` gets each Diff after it is applied and the history has moved. */
  constructor(apply: (diff: Diff<R>) => void, announce?: (diff: Diff<R>) => void) {
    this.#apply = apply;
    this.#announce = announce;
  }

  /** Every step, oldest first, including those that are undone and can be redone. */
  get steps(): readonly Step<R>[] {
    return this.#steps;
  }

  /** How many steps are in effect. */
  get position(): number {
    return this.#position;
  }

  /** Applies a new step and forgets the undone ones. An empty Diff is no step. */
  perform(label: string, diff: Diff<R>): void {
    if (isEmpty(diff)) return;
    this.#apply(diff);
    this.#steps.length = this.#position;
    this.#position = this.#steps.push({ label, diff });
    this.#announce?.(diff);
  }

  undo(): Step<R> | undefined {
    const step = this.#steps[this.#position - 1];
    if (step) this.jumpTo(this.#position - 1);
    return step;
  }

  redo(): Step<R> | undefined {
    const step = this.#steps[this.#position];
    if (step) this.jumpTo(this.#position + 1);
    return step;
  }

  /** Undoes or redoes, in one Diff, until `position` steps are in effect. */
  jumpTo(position: number): void {
    if (!Number.isInteger(position) || position < 0 || position > this.#steps.length) {
      throw new RangeError(`The history has no position ${position}.`);
    }
    if (position === this.#position) return;
    const crossed = this.#steps.slice(Math.min(position, this.#position), Math.max(position, this.#position));
    const forward = squash(crossed.map((step) => step.diff));
    const diff = position < this.#position ? invert(forward) : forward;
    this.#apply(diff);
    this.#position = position;
    this.#announce?.(diff);
  }
}
