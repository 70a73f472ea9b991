import { adoptClass } from "@millrace/dsl";
import type { RowShape, Unit } from "./facts.ts";
import { type Instrumentation, markedUnit, type Variables } from "./linkage.ts";

/** A function of the user's, as the front end knows it. */
export interface Closure {
  readonly unit: number;
  readonly locals: (() => Variables) | undefined;
  /** Set on the stand-in for a builder method's argument. */
  readonly argument?: object;
}

/** Ties the functions and variables of one run of a bundle to their units. */
export class Closures {
  private readonly topLevel = new Map<number, () => unknown>();
  private readonly locals = new WeakMap<object, () => Variables>();
  private readonly standIns = new WeakMap<object, Closure>();

  constructor(private readonly units: readonly Unit[]) {}

  instrumentation(): Instrumentation {
    return {
      variables: (variables) => {
        for (const [unit, read] of Object.entries(variables)) this.topLevel.set(Number(unit), read);
      },
      closure: (value, locals, name) => {
        // As an argument, a function no longer takes the name of the variable or key that it is given to.
        if (name !== undefined) Object.defineProperty(value, "name", { value: name });
        const members = (): unknown[] => Object.values(Object.getOwnPropertyDescriptors(value)).map((own) => own.value);
        for (const member of typeof value === "function" ? [value] : members()) {
          if (typeof member === "function" && !this.locals.has(member)) this.locals.set(member, locals);
        }
        return value;
      },
      argument: (argument, unit, locals) => {
        if (typeof argument !== "function") return argument;
        const standIn = (...args: unknown[]): unknown => argument(...args);
        Object.defineProperty(standIn, "name", { value: argument.name });
        this.standIns.set(standIn, { unit, locals, argument });
        return standIn;
      },
      adopt: adoptClass,
    };
  }

  /** Nothing for a function from a package, or one made by `bind`. */
  of(fn: object): Closure | undefined {
    const standIn = this.standIns.get(fn);
    if (standIn || typeof fn !== "function") return standIn;
    const unit = markedUnit(Function.prototype.toString.call(fn));
    return unit === undefined || unit >= this.units.length ? undefined : { unit, locals: this.locals.get(fn) };
  }

  topLevelVariable(unit: number): (() => unknown) | undefined {
    return this.topLevel.get(unit);
  }

  /** The call knows best, as when the function is generic. In a generic caller, only the function itself knows. */
  outputOf(fn: object): RowShape | undefined {
    const closure = this.of(fn);
    return closure && (this.units[closure.unit]?.output ?? (closure.argument && this.outputOf(closure.argument)));
  }
}
