import { present } from "../../../core/errors.ts";
import type { Fields } from "../../../core/fields.ts";
import type { Delegate } from "../../client/delegate.ts";
import { evenChunks } from "../../table/statements.ts";
import type { Table } from "../../table/table.ts";
import { narrowed } from "../../table/where.ts";
import { hashOf } from "./names.ts";

// The table of former keys: each entry leads from a name to a target.

export interface Entries {
  readonly model: Delegate;
  readonly table: Table;
}

/** What a plain `String` holds on MySQL. A longer target is stored in pieces, which are entries too. */
const MAX_TARGET = 191;
const POINTER = /^:([\da-f]{64}):(\d+)$/;

/** What the column holds for a target, and the entries of its pieces. */
async function stored(target: string): Promise<{ text: string; pieces: [string, string][] }> {
  if (target.length <= MAX_TARGET) return { text: target, pieces: [] };
  const hash = await hashOf(target);
  const pieces = evenChunks(target.split(""), MAX_TARGET).map((piece) => piece.join(""));
  const names = await piecesOf(`:${hash}:${pieces.length}`);
  return {
    text: `:${hash}:${pieces.length}`,
    pieces: names.map((name, at) => [name, present(pieces[at])]),
  };
}

function piecesOf(text: string): Promise<string[]> {
  const [, hash = "", length = 0] = POINTER.exec(text) ?? [];
  return Promise.all(Array.from({ length: Number(length) }, (_, at) => hashOf(hash, `${at}`)));
}

/** Filters that each fit one statement. */
function filtersFor({ model, table }: Entries, field: string, values: readonly string[]): Fields[] {
  const chunks = evenChunks(values.toSorted(), Math.floor(table.maxParameters * 0.4));
  return chunks.map((some) => narrowed(model, undefined, { [field]: { in: some } }));
}

async function read(entries: Entries, field: string, values: readonly string[]) {
  const found = new Map<string, string>();
  for (const where of filtersFor(entries, field, values)) {
    for (const { key, target } of await entries.model.findMany({ where }))
      found.set(String(key), String(target));
  }
  return found;
}

/** The target of the first of these names that has one. */
export async function targetFor(entries: Entries, names: readonly string[]) {
  const found = await read(entries, "key", names);
  const [text] = names.flatMap((name) => found.get(name) ?? []);
  const pieces = await piecesOf(text ?? "");
  if (!pieces.length) return text;
  const texts = await read(entries, "key", pieces);
  return pieces.map((name) => texts.get(name)).join("");
}

/** Inserts, and then updates. On MySQL, two upserts of one name fail, and a delete before the insert deadlocks. */
export async function remember(entries: Entries, targets: ReadonlyMap<string, string>) {
  const { model, table } = entries;
  const wanted = new Map<string, string>();
  for (const [name, target] of targets) {
    const { text, pieces } = await stored(target);
    wanted.set(name, text);
    for (const piece of pieces) wanted.set(...piece);
  }
  const names = [...wanted.keys()].sort();
  const known = await read(entries, "key", names);
  const missing = names.filter((name) => !known.has(name));
  const canSkip = ["postgresql", "cockroachdb", "mysql"].includes(table.schema.provider);
  const data = missing.map((key) => ({ key, target: wanted.get(key) }));
  const { count } = missing.length
    ? await model.createMany({ data, ...(canSkip && { skipDuplicates: true }) })
    : { count: 0 };

  for (const key of names) {
    const target = wanted.get(key);
    const isRight = known.has(key) ? known.get(key) === target : count === missing.length;
    if (!isRight)
      await model.updateMany({ where: narrowed(model, undefined, { key }), data: { target } });
  }
}

/** Those of the names that have an entry. */
export async function existing(entries: Entries, names: readonly string[]): Promise<Set<string>> {
  return new Set((await read(entries, "key", names)).keys());
}

/** For each target, the names that lead to it, and those of its pieces. */
export async function namesLeadingTo(entries: Entries, targets: readonly string[]) {
  const forms = await Promise.all(targets.map(stored));
  // 394eddb stored a long target whole.
  const texts = targets.map((target, at) => [...new Set([target, present(forms[at]).text])]);
  const byText = new Map<string, string[]>(texts.flat().map((text) => [text, []]));
  for (const [name, text] of await read(entries, "target", [...byText.keys()]))
    byText.get(text)?.push(name);
  return texts.map((some, at) => {
    const names = some.flatMap((text) => byText.get(text) ?? []);
    return names.length ? [...names, ...present(forms[at]).pieces.map(([name]) => name)] : [];
  });
}

export async function forget(entries: Entries, names: readonly string[]) {
  for (const where of filtersFor(entries, "key", names)) await entries.model.deleteMany({ where });
}
