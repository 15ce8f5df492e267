export const CODES = [
  "no-identity",
  "unsupported-key",
  "imprecise-key",
  "nullable-key",
  "dom-collision",
  "fine-sort-column",
  "unindexed-foreign-key",
  "session-time-zone",
  "invalid-key",
  "row-not-found",
  "ambiguous-key",
  "too-long-to-read",
  "too-long-to-prerender",
  "unreadable-rows",
] as const;

type Code = (typeof CODES)[number];

/** This is also the shape in `--json`. */
export interface Finding {
  readonly level: "error" | "warning";
  readonly code: Code;
  readonly model: string;
  /** Prisma's name for the unique key, if one is at fault. */
  readonly key?: string;
  readonly problem: string;
  readonly fix: string;
  /** For a finding in the data: how many rows have it, and the keys of the first few. */
  readonly rows?: number;
  readonly examples?: readonly string[];
}
