export const EXIT = { done: 0, failed: 1, badUsage: 2, busy: 3 } as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];
