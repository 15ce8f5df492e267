import type { Fields } from "../core/fields.ts";
import type { OwnSpelling } from "./spellings/own.ts";

type SegmentOption =
  | readonly string[]
  | ((row: Fields) => unknown)
  | (OwnSpelling & { readonly fields?: readonly string[] });

/** The options of `route` and `nest`, with their types forgotten. */
export interface PlanOptions {
  readonly segments?: Readonly<Record<string, SegmentOption | undefined>>;
  readonly scope?: readonly string[];
  readonly verbatim?: readonly string[];
  readonly reserved?: readonly string[];
  readonly legacy?: (params: Fields) => Fields | null | undefined;
  readonly readable?: boolean | undefined;
  readonly searchParams?: Readonly<Record<string, "asc" | "desc" | "required">>;
  readonly title?: string | ((row: Fields) => unknown);
  readonly needs?: readonly string[];
  readonly slugify?: (title: string) => string;
  readonly through?: string;
  readonly fields?: Readonly<Record<string, string>>;
}
