import { evenChunks } from "../../core/chunks.ts";
import { present } from "../../core/errors.ts";
import { onlyFields } from "../../store/selection.ts";
import type { Store } from "../../store/store.ts";
import type { Table } from "../../store/table/table.ts";
import type { GuardedWrite } from "../../store/writes.ts";
import type { HistoryOptions } from "../setup.ts";
import type { Visit } from "../visit.ts";
import { hashOf } from "./names.ts";

// The table of former keys: each entry leads from a name to a target.

export interface Entries {
  readonly store: Store;
  readonly table: Table;
}

export function entriesOf({ store }: Visit, { model }: Pick<HistoryOptions, "model">): Entries {
  return { store, table: store.table(model) };
}

/** What a plain `String` holds on MySQL. A longer target is stored in pieces, which are entries too. */
const MAX_TARGET = 191;
const POINTER = /^:([\da-f]{64}):(\d+)$/;

/** What the column holds for a target, and the entries of its pieces. */
async function stored(target: string): Promise<{ text: string; pieces: [string, string][] }> {
  if (target.length <= MAX_TARGET) return { text: target, pieces: [] };
  const hash = await hashOf(target);
  const pieces = evenChunks(target.split(""), MAX_TARGET).map((piece) => piece.join(""));
  const names = await namesOfPieces(`:${hash}:${pieces.length}`);
  return {
    text: `:${hash}:${pieces.length}`,
    pieces: names.map((name, at) => [name, present(pieces[at])]),
  };
}

function namesOfPieces(text: string): Promise<string[]> {
  const [, hash = "", length = 0] = POINTER.exec(text) ?? [];
  return Promise.all(Array.from({ length: Number(length) }, (_, at) => hashOf(hash, `${at}`)));
}

/** The entries that have one of these values in a field: for each name, its target. */
async function readEntries({ store, table }: Entries, field: string, values: readonly string[]) {
  const query = { table, where: true, selection: onlyFields(["key", "target"]) };
  const among = { columns: [table.column(field)], keys: values.map((value) => [value]) };
  const found = await store.findAll(query, among);
  return new Map(found.map(({ key, target }) => [String(key), String(target)]));
}

/** A write of the entries with these names. */
function byNames(table: Table, kind: "update" | "delete", names: readonly string[]): GuardedWrite {
  const keys = names.map((name) => [name]);
  const rows = [{ columns: [table.column("key")], pinned: [], keys, where: true }];
  return { table, kind, rows, guard: true, rowCount: names.length, isPiecewise: true };
}

/** The target of the first of these names that has one. */
export async function targetFor(entries: Entries, names: readonly string[]) {
  const found = await readEntries(entries, "key", names);
  const [text] = names.flatMap((name) => found.get(name) ?? []);
  const pieces = await namesOfPieces(text ?? "");
  if (!pieces.length) return text;
  const texts = await readEntries(entries, "key", pieces);
  return pieces.map((name) => texts.get(name)).join("");
}

/** Inserts, and then updates. On MySQL, two upserts of one name fail, and a delete before the insert deadlocks. */
export async function remember(entries: Entries, targets: ReadonlyMap<string, string>) {
  const { store, table } = entries;
  const wanted = new Map<string, string>();
  for (const [name, target] of targets) {
    const { text, pieces } = await stored(target);
    wanted.set(name, text);
    for (const piece of pieces) wanted.set(...piece);
  }
  const names = [...wanted.keys()].sort();
  const known = await readEntries(entries, "key", names);
  const missing = names.filter((name) => !known.has(name));
  const rows = missing.map((key) => ({ key, target: wanted.get(key) }));
  const { count } = missing.length
    ? await store.insert({ table, rows, skipsTaken: true })
    : { count: 0 };

  for (const key of names) {
    const target = wanted.get(key);
    const isRight = known.has(key) ? known.get(key) === target : count === missing.length;
    const data = { target };
    if (!isRight) await store.update({ ...byNames(table, "update", [key]), data, values: data });
  }
}

/** Those of the names that have an entry. */
export async function existing(entries: Entries, names: readonly string[]): Promise<Set<string>> {
  return new Set((await readEntries(entries, "key", names)).keys());
}

/** For each target, the names that lead to it, and those of its pieces. */
export async function namesLeadingTo(entries: Entries, targets: readonly string[]) {
  const forms = await Promise.all(targets.map(stored));
  // The first release with history stored a long target whole.
  const texts = targets.map((target, at) => [...new Set([target, present(forms[at]).text])]);
  const byText = new Map<string, string[]>(texts.flat().map((text) => [text, []]));
  for (const [name, text] of await readEntries(entries, "target", [...byText.keys()]))
    byText.get(text)?.push(name);
  return texts.map((some, at) => {
    const names = some.flatMap((text) => byText.get(text) ?? []);
    return names.length ? [...names, ...present(forms[at]).pieces.map(([name]) => name)] : [];
  });
}

export async function forget({ store, table }: Entries, names: readonly string[]) {
  await store.delete(byNames(table, "delete", names));
}
