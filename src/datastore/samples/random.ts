/** The same numbers for the same seed, everywhere (the Mulberry32 generator). */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed | 0;
  }

  /** From `low` up to, but not including, `high`. */
  between(low: number, high: number): number {
    this.#state = (this.#state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(this.#state ^ (this.#state >>> 15), this.#state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return low + ((high - low) * ((mixed ^ (mixed >>> 14)) >>> 0)) / 2 ** 32;
  }

  /** Both ends are included. */
  integer(low: number, high: number): number {
    return Math.floor(this.between(low, high + 1));
  }

  chance(share: number): boolean {
    return this.between(0, 1) < share;
  }

  pick<T>(items: readonly T[]): T {
    return items[this.integer(0, items.length - 1)] as T;
  }

  /** Replaces each `#` with a digit, each `x` with a hexadecimal one and each `A` with a capital. */
  fill(template: string): string {
    const alphabets = { '#': '0123456789', x: '0123456789abcdef', A: 'ABCDEFGHJKLMNPRSTUVWXYZ' };
    return template.replace(/[#xA]/g, (mark) => this.pick([...alphabets[mark as keyof typeof alphabets]]));
  }
}
