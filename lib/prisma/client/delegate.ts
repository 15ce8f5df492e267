import type { Fields } from "../../core/fields.ts";

// Prisma's client as this library calls it. The exact types are put back in method-types.ts.

export interface Args extends Fields {
  readonly where?: Fields | undefined;
  readonly select?: Fields | undefined;
  readonly omit?: Fields | undefined;
  readonly by?: string | readonly string[] | undefined;
}

export interface Delegate {
  readonly $name: string;
  readonly $parent: Client;
  findFirst(args: Args): Promise<Fields | null>;
  findFirstOrThrow(args: Args): Promise<Fields>;
  findMany(args: Args): Promise<Fields[]>;
  create(args: Args): Promise<Fields>;
  createMany(args: Args): Promise<{ count: number }>;
  createManyAndReturn(args: Args): Promise<Fields[]>;
  update(args: Args): Promise<Fields>;
  upsert(args: Args): Promise<Fields>;
  delete(args: Args): Promise<Fields>;
  updateMany(args: Args): Promise<{ count: number }>;
  updateManyAndReturn(args: Args): Promise<Fields[]>;
  deleteMany(args: Args): Promise<{ count: number }>;
  count(args: Args): Promise<number>;
  groupBy(args: Args): Promise<Fields[]>;
  aggregate(args: Args): Promise<Fields>;
}

/** One statement, sent through whichever model it is given. */
export type Send<T = unknown> = (model: Delegate) => Promise<T>;

export interface Client {
  /** The client before its last extension. */
  readonly $parent: Client;
  /** Absent inside an interactive transaction. */
  readonly $extends?: unknown;
  /** Absent inside an interactive transaction before Prisma 7.5. */
  $transaction?<T>(work: (tx: Client) => Promise<T>, options?: object): Promise<T>;
  $queryRawUnsafe(sql: string, ...values: unknown[]): Promise<Fields[]>;
}

export function isInTransaction({ $parent }: Delegate): boolean {
  return !$parent.$extends;
}

/** Whether it is in a transaction that can't be partly undone, as before Prisma 7.5. */
export function lacksSavepoints({ $parent }: Delegate): boolean {
  return !$parent.$transaction;
}

/** How many statements of one call run at once. A transaction has one connection. */
export function concurrencyOf(model: Delegate): number {
  return isInTransaction(model) ? 1 : 4;
}
