import { codec } from "../../core/codec.ts";
import { present } from "../../core/errors.ts";
import { asFields, mapValues, type Fields } from "../../core/fields.ts";
import { pickParts } from "../../core/identity.ts";
import { bothNeeds, needing, needsAt } from "../../routes/needs.ts";
import type { Address } from "../../routes/params.ts";
import { allOf, type Filter } from "../../store/filter.ts";
import { arePublic, visibleAt } from "../hidden/reach.ts";
import { underVisibleParents } from "../hidden/url-parents.ts";
import { coveredAt, equalToValues, rowsAt } from "../rows/address.ts";
import { storedFields } from "../rows/hidden-keys.ts";
import { firstRow } from "../rows/queries.ts";
import { onlyNeeds } from "../rows/with-needs.ts";
import type { GroupVisit } from "./group-visit.ts";

/** The route's nearest parent, with the fields that a group holds of it and those that its path needs. */
export async function readParent(visit: GroupVisit, address: Address): Promise<Fields | null> {
  const { store, target } = visit;
  const { identity, through, fields } = present(target.parents[0]);
  const higher = target.parents.slice(1);
  const table = store.table(identity.name);
  const spelled = needsAt(target.needs, through);
  const isPublic = arePublic(
    visit,
    table,
    spelled.fields.length ? spelled.fields : identity.fields,
  );
  const at = { table, path: through.join("."), isVisible: !isPublic };
  const where = allOf(
    rowsAt(table, higher, address),
    coveredAt(table, Object.keys(address.key), higher),
    isPublic || (await visibleAt(visit, at, "a parent in a URL")),
    await underVisibleParents(visit, at, { parents: higher, needs: spelled }),
  );
  const selection = onlyNeeds(table, bothNeeds(spelled, needing(Object.values(fields))));
  return firstRow(store, { table, where, selection });
}

/** A group has no relations, so a parent that its path needs is read apart, once for each. One under a hidden parent is null. */
export async function withParents(
  visit: GroupVisit,
  groups: readonly (Fields | null)[],
  known?: Fields,
): Promise<(Fields | null)[]> {
  const { target, definition, isRelated } = visit;
  const [parent] = target.parents;
  const isNeeded = Object.keys(target.needs.relations).length > 0;
  if (!parent || (!isNeeded && isRelated)) return [...groups];
  const { name } = definition.group;
  const parts = pickParts(name, definition.group.parts, Object.keys(parent.fields));
  const { write: toParam } = codec(name, parts, "-", []);
  const { through, fields } = parent;
  const read = new Map<string, Fields | null>();

  async function withParent(group: Fields): Promise<Fields | null> {
    const param = toParam(group);
    const key = Object.fromEntries(
      Object.entries(fields).map(([part, there]) => [there, group[part]]),
    );
    if (!read.has(param)) read.set(param, known ?? (await readParent(visit, { key, parents: [] })));
    const row = read.get(param);
    if (!row && !Object.values(key).includes(null)) return null;
    if (!isNeeded) return group;
    const related = through.reduceRight((inner: unknown, step) => ({ [step]: inner }), row);
    return { ...group, ...asFields(related) };
  }

  const result: (Fields | null)[] = [];
  for (const group of groups) result.push(group && (await withParent(group)));
  return result;
}

/** The rows under an address. Where no relation leads to the parent, that is read first, and the rows go by its values. */
export async function rowsOfAddress(visit: GroupVisit, address: Address): Promise<Filter> {
  const { table, parentsOfRows, isRelated } = visit;
  const [[parent], [key = {}, ...above]] = [parentsOfRows, address.parents];
  if (!parent || isRelated || !Object.keys(key).length)
    return rowsAt(table, parentsOfRows, address, true);
  const row = await readParent(visit, { key, parents: above });
  if (!row) return false;
  const stored = storedFields(visit.store, row, Object.values(parent.fields));
  const held = mapValues(parent.fields, (there) => stored[there]);
  return allOf(equalToValues(table, address.key, true), equalToValues(table, held));
}
