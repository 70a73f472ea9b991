export * from "./contract.ts";
export * from "./rejected.ts";
export * from "./render/index.ts";
export type * from "./store/driver.ts";
export { sameFields } from "./store/layout.ts";
export { loadChunks } from "./store/load-chunks.ts";
export { ROWS_NOT_FOUND } from "./store/prepare-write.ts";
export { openStore } from "./store/store.ts";
export { canStore, hasIndex, holdsDefinition } from "./store/table-schema.ts";
