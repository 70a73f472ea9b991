import { present } from "@millrace/plan";
import { digest } from "../digest.ts";
import type { Closures } from "./closures.ts";
import type { Unit } from "./facts.ts";
import type { Variables } from "./linkage.ts";
import { type Snapshot, snapshotOf } from "./snapshot.ts";

const NO_LOCALS: Variables = {};

/**
 * Fingerprints a function, or an object of functions, with all that it reaches. A variable counts by its
 * value, and also by the code that made it when the value doesn't tell all.
 */
export function fingerprinter(units: readonly Unit[], closures: Closures): (implementation: unknown) => string {
  const snapshots = new Snapshots(closures);
  return (implementation) => {
    const walk = new Walk(units, closures, snapshots);
    const snapshot = snapshots.of(implementation);
    walk.value(snapshot, NO_LOCALS);
    // No code of the user's is known to have made these, as with `z.string().trim()`, so their text must do.
    const foreign = snapshot.functions.filter((fn) => !closures.of(fn));
    return digest([walk.finish(), ...foreign.map((fn) => String(fn).replace(/\s+/g, ""))].join());
  };
}

/** Values count as they were first seen, so that a cache or a counter that fills as rows pass changes nothing. */
class Snapshots {
  private readonly known = new WeakMap<object, Snapshot>();

  constructor(private readonly closures: Closures) {}

  of(value: unknown): Snapshot {
    const take = (): Snapshot => snapshotOf(value, (fn) => this.closures.of(fn) !== undefined);
    return typeof value === "object" && value !== null ? this.remembered(value, take) : take();
  }

  /** Nothing for a variable that can't be read yet. */
  ofVariable(read: () => unknown): Snapshot | undefined {
    try {
      return this.remembered(read, () => this.of(read()));
    } catch {
      return undefined;
    }
  }

  private remembered(key: object, take: () => Snapshot): Snapshot {
    const snapshot = this.known.get(key) ?? take();
    this.known.set(key, snapshot);
    return snapshot;
  }
}

/** Breadth first, writing a number for whatever it meets again. Units' own numbers never count: edits shift them. */
class Walk {
  private readonly lines: string[] = [];
  private readonly steps: (() => void)[] = [];
  private readonly met = new Map<object, Map<number, number>>();
  private count = 0;

  constructor(
    private readonly units: readonly Unit[],
    private readonly closures: Closures,
    private readonly snapshots: Snapshots,
  ) {}

  finish(): string {
    for (const step of this.steps) step();
    return this.lines.join("\n");
  }

  /** Gives whether the value tells all there is to know. */
  value({ digest: data, functions, complete }: Snapshot, scope: Variables): boolean {
    this.lines.push(data);
    const known = functions.map((fn) => this.function(fn, scope));
    return complete && known.every(Boolean);
  }

  private function(fn: object, scope: Variables): boolean {
    const closure = this.closures.of(fn);
    if (!closure) return false;
    const { unit, locals } = closure;
    this.once(fn, unit, () => this.code(unit, locals?.() ?? scope));
    return locals !== undefined || !this.units[unit]?.capturesLocals;
  }

  private code(unit: number, scope: Variables): void {
    const { digest: syntax, uses } = present(this.units[unit], "unit");
    this.lines.push(syntax);
    for (const used of uses) this.once(scope, used, () => this.use(used, scope));
  }

  private use(unit: number, scope: Variables): void {
    const read = scope[unit] ?? this.closures.topLevelVariable(unit);
    const snapshot = read && this.snapshots.ofVariable(read);
    if (!snapshot || !this.value(snapshot, scope)) this.code(unit, scope);
  }

  private once(owner: object, unit: number, step: () => void): void {
    const numbers = this.met.get(owner) ?? new Map<number, number>();
    this.met.set(owner, numbers);
    if (!numbers.has(unit)) {
      numbers.set(unit, this.count++);
      this.steps.push(step);
    }
    this.lines.push(`#${numbers.get(unit)}`);
  }
}
