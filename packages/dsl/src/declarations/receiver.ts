import { MillraceError } from "@millrace/plan";
import { type Callback, isCallback, isObject } from "../arguments.ts";

const staticOwners = new WeakMap<object, object>();
const instanceOwners = new WeakMap<object, Callback>();
const instances = new WeakMap<object, object>();

/** Lets a class's instance methods find it: a standard decorator is never shown the class. */
export function adoptClass(owner: unknown): void {
  if (!isCallback(owner) || !isObject(owner.prototype)) return;
  for (const { value } of Object.values(Object.getOwnPropertyDescriptors(owner.prototype))) {
    if (isCallback(value) && value !== owner) adoptMethod(value, owner);
  }
}

export function adoptMethod(method: object, owner: unknown): void {
  if (isCallback(owner) && !instanceOwners.has(method)) instanceOwners.set(method, owner);
}

export function adoptStatic(method: object, owner: object): void {
  staticOwners.set(method, owner);
}

/** Makes `instance` the one that its class's decorated methods run on, inherited ones too. */
export function adoptInstance(instance: object): void {
  let prototype: unknown = Object.getPrototypeOf(instance);
  for (; isObject(prototype) && prototype !== Object.prototype; prototype = Object.getPrototypeOf(prototype)) {
    adoptClass(prototype.constructor);
    instances.set(prototype.constructor, instance);
  }
}

/** A decorated method's `this`: its class, or the class's one instance, made when first needed. */
export function receiverOf(method: object): object {
  const owner = instanceOwners.get(method);
  if (!owner) return staticOwners.get(method) ?? missingReceiver("its class is not known");
  const known = instances.get(owner);
  if (known) return known;
  if (owner.length > 0) return missingReceiver(`the constructor of ${owner.name} takes arguments`);
  const instance: object = Reflect.construct(owner, []);
  instances.set(owner, instance);
  return instance;
}

/** Fails only the methods that use `this`. */
function missingReceiver(reason: string): object {
  const get = (): never => {
    throw new MillraceError("NO_INSTANCE", `This method uses "this", but has no instance: ${reason}.`, {
      hint: "Export the class with a constructor that needs no arguments, or make the method static.",
    });
  };
  return new Proxy({}, { get });
}
