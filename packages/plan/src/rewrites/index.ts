export { filterBy, type JoinKey, joinKeyOf, readsAny, splitBy } from "./conditions.ts";
export { canFail, widensInteger } from "./fallible.ts";
export { optimize } from "./optimize.ts";
export { exposeOrder } from "./ordering.ts";
