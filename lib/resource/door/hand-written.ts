import type { Awaitable } from "../../core/awaitable.ts";
import { asFields, type Fields } from "../../core/fields.ts";
import type { FinderContext } from "../../finder/finder-types.ts";
import { withEverySegment } from "../segments.ts";
import type { Keyed } from "../target.ts";
import { doorOf, type Door } from "./door.ts";

/** The second argument of `resource`, when it is written by hand. */
export interface HandWritten {
  find(key: Fields, context: FinderContext): Awaitable<object | null | undefined>;
  findMany?(keys: Fields[], context: FinderContext): Awaitable<readonly unknown[]>;
}

export function handWrittenDoor(given: HandWritten, keyed: Keyed): Door {
  refuseWhatNeedsFinder(keyed);
  const findMany = given.findMany?.bind(given);

  function contextOf(asked: FinderContext): FinderContext {
    // The scope is in the key already.
    const { scope: _, ...context } = asked;
    return withEverySegment(context);
  }

  const door = doorOf(keyed.identity.name, {
    find: ({ key }, context) => given.find(key, contextOf(context)),
    ...(findMany && { findMany: (keys, context) => findMany(keys, contextOf(context)) }),
  });
  // The row may be anything, so only the key that found it can be trusted.
  return { ...door, fieldsOf: (row, key) => ({ ...asFields(row), ...key, $identity: undefined }) };
}

/** Such a `find` would be given part of a key, and could not check the rest. */
function refuseWhatNeedsFinder({ identity, pages, isOtherKey }: Keyed): void {
  const { parent, options: { searchParams = {}, scope = [] } = {} } = pages.plan ?? {};
  const needs = {
    "by()": isOtherKey,
    "a nested route": parent,
    "a key field that may be left out": Object.values(searchParams).some((or) => or !== "required"),
    "a scope outside the key": scope.some((field) => !identity.fields.includes(field)),
  };
  const [need] = Object.entries(needs).find(([, isUsed]) => isUsed) ?? [];
  if (!need) return;
  throw new TypeError(
    `${identity.name}: ${need} needs a finder, and not a find() of your own. Make one with finders().`,
  );
}
