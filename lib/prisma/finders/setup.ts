import type { FinderTarget } from "../../resource/finder-types.ts";
import type { Asker, UntypedRules } from "./rules.ts";

/** What one call of `finders` was given. */
export interface Setup {
  /** The client for this request. */
  client(this: void, asker: Pick<Asker, "viewer">): Promise<unknown>;
  readonly viewer: (() => unknown) | undefined;
  readonly rules: UntypedRules;
  readonly history: HistoryOptions | undefined;
  /** The keys that its resources name rows by, as `Model.field`, and the relations that they nest through. */
  readonly inUrls: Set<string>;
}

export interface HistoryOptions {
  readonly model: string;
  readonly lasting?: Readonly<Record<string, string | undefined>>;
}

export function noteTarget({ inUrls }: Setup, { identity, parents }: FinderTarget): void {
  for (const [at, { name, fields }] of [identity, ...parents.map((one) => one.identity)].entries())
    for (const field of [...fields, ...(parents[at]?.through.slice(0, 1) ?? [])])
      inUrls.add(`${name}.${field}`);
}
