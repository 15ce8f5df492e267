import { isPlainObject, own, type Fields } from "../../core/fields.ts";
import type { RelationDescription } from "../../model/schema-description.ts";
import type { Table } from "../../store/table/table.ts";
import { isSkip, listOf } from "../private/skip.ts";
import { cleanedForCreate, cleanedForUpdate, isWrappedUpdate } from "./cleaned-data.ts";

// A key field may be a foreign key, and so follow a parent's field, which may follow its own
// parent's. A nested write can't be told to miss those rows, so any change to such a field counts.

/** A field of the key that is being written by. */
export interface KeyField {
  readonly field: string;
  /** Whether this is the value that it has already. */
  isSame(this: void, value: unknown): boolean;
}

interface GuardedKeyField extends KeyField {
  /** For each model, the fields that the key field follows, itself among them. */
  readonly followed: ReadonlyMap<string, ReadonlySet<string>>;
  /** A deleted parent can set it to null. */
  readonly isNullable: boolean;
}

export function isLeftAlone(value: unknown): boolean {
  return (
    value === undefined ||
    isSkip(value) ||
    (isPlainObject(value) && Object.values(value).every(isLeftAlone))
  );
}

/** Whether the nested writes in `data` could change the key field. */
export function movesThroughRelations(table: Table, keyField: KeyField, data: Fields): boolean {
  if (!Object.keys(data).some((name) => Object.hasOwn(table.relations, name))) return false;
  const followed = new Map<string, Set<string>>();
  addFollowed(followed, table, keyField.field);
  const isNullable = Boolean(table.columns[keyField.field]?.nullable);
  return relationsMove({ ...keyField, followed, isNullable }, table, data, false);
}

function addFollowed(followed: Map<string, Set<string>>, table: Table, field: string): void {
  const fields = followed.get(table.name) ?? new Set();
  if (fields.has(field)) return;
  followed.set(table.name, fields.add(field));
  for (const { model, foreignKey = {} } of Object.values(table.relations)) {
    for (const [target, column] of Object.entries(foreignKey)) {
      if (column === field) addFollowed(followed, table.related(model), target);
    }
  }
}

function updateMoves(guard: GuardedKeyField, table: Table, data: unknown): boolean {
  if (typeof data !== "object" || !data) return false;
  const written = cleanedForUpdate(table, { ...data });
  const values = Array.from(guard.followed.get(table.name) ?? [], (field) => own(written, field));
  if (values.some((value) => !isLeftAlone(value) && !guard.isSame(value))) return true;
  return relationsMove(guard, table, written, false);
}

function createMoves(guard: GuardedKeyField, table: Table, data: unknown): boolean {
  return typeof data === "object" && relationsMove(guard, table, { ...data }, true);
}

/** `isNew`: the row is being created, so its own foreign keys are nobody's key yet. */
function relationsMove(
  guard: GuardedKeyField,
  table: Table,
  data: Fields,
  isNew: boolean,
): boolean {
  return Object.entries(table.relations).some(([name, relation]) => {
    const other = table.related(relation.model);
    const targets = isNew ? [] : followedTargets(guard, table, relation);
    const isOtherLinked =
      !relation.foreignKey &&
      Object.values(other.relations).some(
        (back) => back.model === table.name && followedTargets(guard, other, back).length > 0,
      );
    return nestedWrites(own(data, name)).some(([operation, args]) => {
      if (
        operation !== "update" &&
        !targets.every((to) => keeps(guard, other, operation, args, to))
      )
        return true;
      if (isOtherLinked && /^(connect|connectOrCreate|disconnect|set)$/.test(operation))
        return true;
      return nestedWriteMoves(guard, other, operation, args);
    });
  });
}

function nestedWriteMoves(
  guard: GuardedKeyField,
  table: Table,
  operation: string,
  args: Fields,
): boolean {
  switch (operation) {
    case "update":
    case "updateMany":
      return updateMoves(guard, table, isWrappedUpdate(table, args) ? args.data : args);
    case "create":
      return createMoves(guard, table, args);
    case "upsert":
    case "connectOrCreate":
      return createMoves(guard, table, args.create) || updateMoves(guard, table, args.update);
    case "delete":
    case "deleteMany":
      return guard.isNullable && guard.followed.has(table.name);
    default:
      return false;
  }
}

/** Each operation with its arguments. `delete: true` and `set: []` have none, and still count. */
function nestedWrites(writes: unknown): [string, Fields][] {
  return Object.entries(typeof writes === "object" ? { ...writes } : {}).flatMap(
    ([operation, given]) => {
      const all = operation === "set" && !isLeftAlone(given) ? [{}] : listOf(given).filter(Boolean);
      return all.map((args): [string, Fields] => [operation, Object(args)]);
    },
  );
}

/** The parent's fields that this relation copies into followed fields of the table. */
function followedTargets(
  guard: GuardedKeyField,
  table: Table,
  { foreignKey = {} }: RelationDescription,
) {
  return Object.entries(foreignKey)
    .filter(([, column]) => guard.followed.get(table.name)?.has(column))
    .map(([target]) => target);
}

/** Whether the write names a parent whose `target` is the value that the key has already. */
function keeps(
  guard: GuardedKeyField,
  parent: Table,
  operation: string,
  args: Fields,
  target: string,
) {
  if (operation === "create") return guard.isSame(own(cleanedForCreate(parent, args), target));
  if (operation !== "connect") return false;
  // Only the parent's own selectors count. Deeper down, a field of that name is another model's.
  const selectors = Object.keys(parent.keys).map((name) => own(args, name));
  return [args, ...selectors.filter(isPlainObject)].some((one) => guard.isSame(own(one, target)));
}
