/**
 * A sum of doubles that is rounded once, at the end, and so is the same in any order. It keeps the running
 * total as doubles that don't overlap (Shewchuk's expansions).
 */
export class ExactSum {
  readonly #parts: number[] = [];
  /** The sum of infinities, NaNs and totals that overflowed; 0 while there are none. */
  #unbounded = 0;

  add(value: number): void {
    const parts = this.#parts;
    let carry = value;
    let kept = 0;
    for (const part of parts) {
      const total = carry + part;
      const absorbed = total - carry;
      const lost = carry - (total - absorbed) + (part - absorbed);
      if (lost !== 0) parts[kept++] = lost;
      carry = total;
    }
    if (Number.isFinite(carry)) {
      parts[kept] = carry;
      if (parts.length > kept + 1) parts.length = kept + 1;
    } else {
      this.#unbounded += carry;
      parts.length = 0;
    }
  }

  get value(): number {
    if (this.#unbounded !== 0) return this.#unbounded;
    const parts = this.#parts;
    let total = 0;
    for (let index = parts.length - 1; index >= 0; index--) {
      const part = parts[index] ?? 0;
      const rounded = total + part;
      const lost = part - (rounded - total);
      total = rounded;
      if (lost === 0) continue;
      // What looks like a tie is none when smaller parts lean the same way.
      const leans = Math.sign(parts[index - 1] ?? 0) === Math.sign(lost);
      return leans && total + 2 * lost - total === 2 * lost ? total + 2 * lost : total;
    }
    return total;
  }
}
