export type * from "./dialect.ts";
export { canFail } from "./expression-traits.ts";
export { accumulatorFor } from "./host-accumulator.ts";
export { aggregateTask, type HostFunction, type HostTask } from "./host-function.ts";
export { orderKeyWriter } from "./order-key.ts";
export { inStoredUnits } from "./range-frame.ts";
export { renderQuery } from "./render-query.ts";
export { argument, standardAggregate, standardCall } from "./standard-sql.ts";
export { orderBy, overClause } from "./window-clause.ts";
