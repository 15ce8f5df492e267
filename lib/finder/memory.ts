import type { Memory } from "./finder-types.ts";

/** For where there is no request to remember anything in. */
export const NO_MEMORY: Memory = {
  oncePerRender: (_, work) => work(),
  oncePerRequest: (_, work) => work(),
};

/** Plain data as one text, to name a piece of work by. */
export function nameOf(...values: unknown[]): string {
  return JSON.stringify(values, (_, value: unknown) =>
    typeof value === "bigint" ? `${value}` : value,
  );
}
