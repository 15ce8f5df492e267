import { present } from "../../core/errors.ts";
import type { Fields } from "../../core/fields.ts";
import { KeyChangeError } from "../../store/table/errors.ts";
import { readKey } from "../../store/table/keys.ts";
import { findAmong } from "../rows/queries.ts";
import { inheritsThrough } from "../rules/rules.ts";
import type { Visit } from "../visit.ts";
import type { Change } from "../writes/changes.ts";
import { entriesOf, existing, forget, namesLeadingTo, remember, type Entries } from "./entries.ts";
import { placesOn, targetOfTrail, type Ledger, type Trail } from "./ledger.ts";
import { nameOfDeletion, pointerTo } from "./names.ts";

/** What a write has to do to history once its statement has been sent. */
export interface HistoryPlan {
  /** Why that must be in the statement's transaction. */
  readonly reason: string | undefined;
  /** `count` is how many rows the statement reached. */
  save(visit: Visit, count: number): Promise<void>;
}

/** One row's step along one trail. */
interface Step {
  readonly target: string;
  readonly formerNames: readonly string[];
  readonly names: readonly string[];
  readonly formerEnd: string;
  readonly end: string;
}

/** For an update. Undefined if it changes no name. `isLate` says that the row is written already, and not locked. */
export async function planRemembering(
  visit: Visit,
  ledger: Ledger,
  changes: readonly Change[],
  { isLate = false } = {},
): Promise<HistoryPlan | undefined> {
  refuseNewLastingKey(ledger, changes);
  const steps: Step[][] = [];
  let reason: string | undefined;
  for (const trail of ledger.trails) {
    const moving = changes.filter(({ changed }) =>
      trail.fields.some((one) => changed.includes(one)),
    );
    if (!moving.length) continue;
    steps.push(await stepsOn(visit, ledger, trail, moving));
    if (needsTransaction(visit, ledger, trail))
      reason = "this write changes the row's URL, which history stores";
  }
  if (!steps.length) return undefined;
  const changing = changes.filter(({ changed }) => changed.length > 0).length;
  const save = (inside: Visit, count: number) =>
    storeSteps(entriesOf(inside, ledger), steps.flat(), {
      isLate,
      mayHaveStayed: count < changing,
    });
  return { reason, save };
}

/** A foreign key that the rule does not inherit through is seldom in a URL, so it may change where there are no transactions. */
function needsTransaction({ rules }: Visit, { table }: Ledger, { isOfMoves, parents }: Trail) {
  return !isOfMoves || parents.some((one) => inheritsThrough(rules, table).includes(one));
}

function refuseNewLastingKey({ table, lasting }: Ledger, changes: readonly Change[]): void {
  const isChanged = (field: string) => changes.some(({ changed }) => changed.includes(field));
  const field = lasting.identity.fields.find(isChanged);
  if (!field) return;
  const fix = `It is in the lasting key ${lasting.selector}, by which history points at the row. Name a key that never changes in \`lasting\`.`;
  throw new KeyChangeError(table.name, field, fix);
}

async function stepsOn(visit: Visit, ledger: Ledger, trail: Trail, changes: readonly Change[]) {
  const rows = changes.flatMap(({ before, after }) => [before, after]);
  const places = await placesOn(visit, ledger, trail, rows);
  return Promise.all(
    changes.map(async ({ before }, at): Promise<Step> => {
      const target = targetOfTrail(ledger, trail, before);
      const [from, to] = [present(places[2 * at]), present(places[2 * at + 1])];
      const [formerEnd, end] = [await from.endOf(target), await to.endOf(target)];
      return { target, formerNames: from.names, names: to.names, formerEnd, end };
    }),
  );
}

/** The new names are stored too, so that two renames at once lose none. */
async function storeSteps(
  entries: Entries,
  steps: readonly Step[],
  { isLate, mayHaveStayed }: { isLate: boolean; mayHaveStayed: boolean },
) {
  const earlier = await namesLeadingTo(
    entries,
    steps.map(({ target }) => target),
  );
  const wanted = new Map<string, string>();
  const outdated: string[] = [];
  for (const [at, { target, formerNames, names, formerEnd, end }] of steps.entries()) {
    const known = present(earlier[at]);
    // A trail that ends elsewhere is an earlier row's, unless a rival has just moved this row on.
    const isOwnTrail = [formerEnd, ...(isLate ? formerNames : [])].some((one) =>
      known.includes(one),
    );
    for (const name of known)
      if (!isOwnTrail || (name === formerEnd && !mayHaveStayed)) outdated.push(name);
    for (const name of [...formerNames, ...names, end]) wanted.set(name, target);
  }
  await forget(
    entries,
    outdated.filter((name) => !wanted.has(name)),
  );
  await remember(entries, wanted);
}

/** For a delete: a row's entries go with it. Undefined if these rows have none. */
export async function planForgetting(
  visit: Visit,
  ledger: Ledger,
  changes: readonly Change[],
): Promise<HistoryPlan | undefined> {
  const { history, table, lasting } = ledger;
  const entries = entriesOf(visit, ledger);
  const rows = changes.map(({ before }) => before);
  const pointers = rows.map((row) => pointerTo(history, table, row));
  const ofTrails: string[][][] = [];
  for (const trail of ledger.trails) ofTrails.push(await entriesOn(visit, ledger, trail, rows));
  const names = rows.map((_, at) => ofTrails.flatMap((ofTrail) => present(ofTrail[at])));
  // An entry with a bare pointer may be another model's, so it stays, and the deletion is stored.
  const isPointedAt = (await namesLeadingTo(entries, pointers)).map(({ length }) => length > 0);
  if (!isPointedAt.includes(true) && !names.some(({ length }) => length)) return undefined;

  async function save(inside: Visit, count: number) {
    const keys = rows.map((row) => readKey(lasting, row));
    const kept =
      count < rows.length ? await findAmong(inside, { uniqueKey: lasting, keys }, true) : [];
    const deletions = new Map<string, string>();
    for (const [at, pointer] of pointers.entries())
      if (isPointedAt[at] && !kept[at])
        deletions.set(await nameOfDeletion(table, pointer), "deleted");
    await forget(entriesOf(inside, ledger), names.filter((_, at) => !kept[at]).flat());
    await remember(entriesOf(inside, ledger), deletions);
  }
  const isOfUrl = (trail: Trail, at: number) =>
    needsTransaction(visit, ledger, trail) && ofTrails[at]?.some(({ length }) => length > 0);
  const isNeeded = isPointedAt.includes(true) || ledger.trails.some(isOfUrl);
  return {
    reason: isNeeded ? "this delete also removes former keys from history" : undefined,
    save,
  };
}

/** For each row, the entries that lead to it, and those that another row has left under its names. */
async function entriesOn(visit: Visit, ledger: Ledger, trail: Trail, rows: readonly Fields[]) {
  const entries = entriesOf(visit, ledger);
  const leading = await namesLeadingTo(
    entries,
    rows.map((row) => targetOfTrail(ledger, trail, row)),
  );
  if (trail.isOfMoves) return leading;
  const held = (await placesOn(visit, ledger, trail, rows)).map(({ names }) => names);
  const left = await existing(entries, held.flat());
  return leading.map((names, at) => [
    ...names,
    ...present(held[at]).filter((one) => left.has(one)),
  ]);
}
