import type { Fields } from "../core/fields.ts";

// A filter is logic over tests of one row, where `true` is every row and `false` is none. A NOT only
// ever stands inside a test. So SQL's "unknown" can be treated as false, and an answer can be put in
// any test's place.

/** A column has a value, or is null. A Date stands for every stored time in its millisecond. */
export interface Equality {
  readonly kind: "equal";
  readonly column: string;
  readonly value: unknown;
  readonly isNegated?: boolean;
  /** The value was read from this column, and may have been rounded on the way. */
  readonly isAsRead?: boolean;
}

/** A piece of an app's filter that reads only the row's own columns. */
export interface ColumnTest {
  readonly kind: "column";
  /** Only the Store looks inside it. */
  readonly given: unknown;
  readonly reads: readonly string[];
  /** Those of the columns in which a null makes it neither true nor false. */
  readonly unknownIfNull: readonly string[];
  readonly isNegated: boolean;
}

export type RelationTest =
  /** A to-one relation leads to a row that matches the filter. */
  | { readonly kind: "related"; readonly name: string; readonly filter: Filter }
  /** A to-one relation leads to no row. If it comes from "not related to such a row", `inPlaceOf` is that row's filter. */
  | { readonly kind: "unrelated"; readonly name: string; readonly inPlaceOf?: Filter }
  /** Some, none or all of a list's rows match the filter. */
  | {
      readonly kind: "list";
      readonly name: string;
      /** `"some"`, `"none"` or `"every"`. */
      readonly quantifier: string;
      readonly filter: Filter;
      readonly isNegated: boolean;
    };

export type Test = Equality | ColumnTest | RelationTest;

/** A filter that an app wrote. It is sent as it is, unless the engine has to know what it tests. */
export interface AppFilter {
  readonly kind: "app";
  /** Only the Store looks inside it. */
  readonly given: unknown;
  /** What it says, or what its negation says, as tests. The filters inside relations may stay whole. */
  takeApart(isNegated: boolean): Condition;
}

type Logic<Leaf> =
  | boolean
  | Leaf
  | { readonly kind: "all"; readonly parts: readonly Logic<Leaf>[] }
  | { readonly kind: "any"; readonly parts: readonly Logic<Leaf>[] };

export type Filter = Logic<Test | AppFilter>;

/** A filter that has been taken apart, as far as it concerns the row itself. */
export type Condition = Logic<Test>;

export function combined(kind: "all" | "any", given: readonly Condition[]): Condition;
export function combined(kind: "all" | "any", given: readonly Filter[]): Filter;
export function combined(kind: "all" | "any", given: readonly Filter[]): Filter {
  const neutral = kind === "all";
  if (given.includes(!neutral)) return !neutral;
  const parts = given.filter((part) => part !== neutral);
  return parts.length > 1 ? { kind, parts } : (parts[0] ?? neutral);
}

export function allOf(...parts: Condition[]): Condition;
export function allOf(...parts: Filter[]): Filter;
export function allOf(...parts: Filter[]): Filter {
  return combined("all", parts);
}

export function anyOf(...parts: Condition[]): Condition;
export function anyOf(...parts: Filter[]): Filter;
export function anyOf(...parts: Filter[]): Filter {
  return combined("any", parts);
}

/** SQL's NOT, which leaves out the rows where the filter is unknown too. */
export function not(filter: Filter): Condition {
  if (typeof filter === "boolean") return !filter;
  if ("parts" in filter)
    return combined(filter.kind === "all" ? "any" : "all", filter.parts.map(not));
  if (filter.kind === "app") return filter.takeApart(true);
  if (filter.kind === "unrelated") return { kind: "related", name: filter.name, filter: true };
  if (filter.kind !== "related") return { ...filter, isNegated: !filter.isNegated };
  const [{ name }, failing] = [filter, not(filter.filter)];
  return anyOf(
    { kind: "unrelated", name, inPlaceOf: filter.filter },
    failing !== false && { kind: "related", name, filter: failing },
  );
}

/** The rows that have all these values. */
export function havingValues(values: Fields): Condition {
  return combined(
    "all",
    Object.entries(values).map(([column, value]): Test => ({ kind: "equal", column, value })),
  );
}

/** The filters that must each hold for this one to. */
export function partsOfAll(filter: Filter): Filter[] {
  return typeof filter === "object" && filter.kind === "all"
    ? filter.parts.flatMap(partsOfAll)
    : [filter];
}
