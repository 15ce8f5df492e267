import { present } from "../../../core/errors.ts";
import { findEach } from "../../reads/find.ts";
import { KeyChangeError } from "../../table/errors.ts";
import { readKey } from "../../table/keys.ts";
import type { Access } from "../access.ts";
import type { Change } from "../changes.ts";
import { inheritsThrough } from "../rules.ts";
import { existing, forget, namesLeadingTo, remember, type Entries } from "./entries.ts";
import { endOf, namesOn, targetOf, type Ledger, type Trail } from "./ledger.ts";
import { nameOfDeletion, pointerTo } from "./names.ts";

/** What a write has to do to history once its statement has been sent. */
export interface HistoryPlan {
  /** Why that must be in the statement's transaction. */
  readonly reason: string | undefined;
  /** `count` is how many rows the statement reached. */
  store(access: Access, count: number): Promise<void>;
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
  access: Access,
  ledger: Ledger,
  changes: readonly Change[],
  { isLate = false } = {},
): Promise<HistoryPlan | undefined> {
  const { table } = ledger;
  refuseNewLastingKey(ledger, changes);
  const steps: Step[][] = [];
  const inherited = inheritsThrough(access.setup.rules, table);
  let reason: string | undefined;
  for (const trail of ledger.trails) {
    const moving = changes.filter(({ changed }) =>
      trail.fields.some((one) => changed.includes(one)),
    );
    if (!moving.length) continue;
    steps.push(await stepsOn(access, ledger, trail, moving));
    // Any other foreign key is seldom in a URL, so it may change where there are no transactions.
    if (!trail.isOfMoves || trail.parents.some((one) => inherited.includes(one)))
      reason = "this write changes the row's URL, which history stores";
  }
  if (!steps.length) return undefined;
  const store = (inside: Access) => storeSteps(inside.writable(ledger.model), steps.flat(), isLate);
  return { reason, store };
}

function refuseNewLastingKey({ table, lasting }: Ledger, changes: readonly Change[]): void {
  const isChanged = (field: string) => changes.some(({ changed }) => changed.includes(field));
  const field = lasting.identity.fields.find(isChanged);
  if (!field) return;
  const fix = `It is in the lasting key ${lasting.selector}, by which history points at the row. Name a key that never changes in \`lasting\`.`;
  throw new KeyChangeError(table.name, field, fix);
}

async function stepsOn(access: Access, ledger: Ledger, trail: Trail, changes: readonly Change[]) {
  const rows = changes.flatMap(({ before, after }) => [before, after]);
  const names = await namesOn(access, ledger, trail, rows);
  return Promise.all(
    changes.map(async ({ before, after }, at): Promise<Step> => {
      const target = targetOf(ledger, trail, before);
      return {
        target,
        formerNames: present(names[2 * at]),
        names: present(names[2 * at + 1]),
        formerEnd: await endOf(ledger, trail, target, before),
        end: await endOf(ledger, trail, target, after),
      };
    }),
  );
}

/** The new names are stored too, so that two renames at once lose none. */
async function storeSteps(entries: Entries, steps: readonly Step[], isLate: boolean) {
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
    for (const name of known) if (!isOwnTrail || name === formerEnd) outdated.push(name);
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
  access: Access,
  ledger: Ledger,
  changes: readonly Change[],
): Promise<HistoryPlan | undefined> {
  const { history, table, lasting } = ledger;
  const entries = access.modelOf(ledger.model);
  const rows = changes.map(({ before }) => before);
  const pointers = rows.map((row) => pointerTo(history, table, row));
  const names = await entriesOfRows(access, ledger, rows);
  // An entry with a bare pointer may be another model's, so it stays, and the deletion is stored.
  const isPointedAt = (await namesLeadingTo(entries, pointers)).map(({ length }) => length > 0);
  if (!isPointedAt.includes(true) && !names.some(({ length }) => length)) return undefined;

  async function store(inside: Access, count: number) {
    const keys = rows.map((row) => readKey(lasting, row, undefined));
    const call = { ...inside.modelOf(table.name), uniqueKey: lasting, args: { select: {} } };
    const kept = count < rows.length ? await findEach(call, keys) : [];
    const deletions = new Map<string, string>();
    for (const [at, pointer] of pointers.entries())
      if (isPointedAt[at] && !kept[at])
        deletions.set(await nameOfDeletion(table, pointer), "deleted");
    await forget(inside.writable(ledger.model), names.filter((_, at) => !kept[at]).flat());
    await remember(inside.writable(ledger.model), deletions);
  }
  return { reason: "this delete also removes former keys from history", store };
}

/** For each row, the entries that lead to it, and those that another row has left under its names. */
async function entriesOfRows(access: Access, ledger: Ledger, rows: readonly Change["before"][]) {
  const { trails } = ledger;
  const entries = access.modelOf(ledger.model);
  const targets = rows.flatMap((row) => trails.map((trail) => targetOf(ledger, trail, row)));
  const leading = await namesLeadingTo(entries, targets);
  const held: string[][][] = [];
  for (const trail of trails.filter(({ isOfMoves }) => !isOfMoves))
    held.push(await namesOn(access, ledger, trail, rows));
  const left = await existing(entries, held.flat(2));
  return rows.map((_, at) => [
    ...leading.slice(at * trails.length, (at + 1) * trails.length).flat(),
    ...held.flatMap((ofTrail) => present(ofTrail[at]).filter((name) => left.has(name))),
  ]);
}
