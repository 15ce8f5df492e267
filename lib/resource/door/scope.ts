import type { Awaitable } from "../../core/awaitable.ts";
import { describe, invalidPart } from "../../core/errors.ts";
import { asFields, mapValues, own, pickFields, type Fields } from "../../core/fields.ts";
import { accepts, canonicalValue, plainText, spelled } from "../../core/part.ts";
import type { FinderContext } from "../../finder/finder-types.ts";
import { WriteError } from "../../finder/write-error.ts";
import { isPromise } from "../../model/arguments.ts";
import type { Address } from "../../routes/params.ts";
import type { Keyed } from "../target.ts";
import type { Door } from "./door.ts";

/** The fields that the login supplies, or null for no access. */
export type UntypedScope = (context: FinderContext) => Awaitable<Fields | null>;

/** The same finder, held to the login's fields under every key. */
export function scopedDoor(door: Door, scope: UntypedScope, keyed: Keyed): Door {
  const { name } = keyed.identity;

  async function enter(context: FinderContext, data: Fields = {}) {
    const values = valuesOf(await scope(context), keyed);
    if (!values) return null;
    const held = heldTo(values, keyed);
    const moved = held.outside(mapValues(data, (value) => asFields(value).set ?? value));
    if (moved.length) throw new WriteError(name, "invalid", moved, { code: "outside-rule" });
    return { ...held, context: { ...context, scope: values } };
  }

  async function enterWith(row: Fields, context: FinderContext, data?: Fields) {
    const inside = await enter(context, data);
    if (!inside?.holds(row)) throw new WriteError(name, "not-found");
    return inside.context;
  }

  /** New rows get the scope's fields, and may not state other values for them. */
  async function enterWithNew(context: FinderContext) {
    const inside = await enter(context);
    if (!inside) throw new WriteError(name, "not-found");
    const { scope: values } = inside.context;
    function filled(data: Fields, index?: number): Fields {
      const stray = inside?.outside(data) ?? [];
      if (!stray.length) return { ...data, ...values };
      throw new WriteError(name, "invalid", stray, { code: "outside-rule", index });
    }
    return { filled, context: inside.context };
  }

  const ofOneNew =
    (member: "create" | "upsert"): Door["create"] =>
    async (data, request, outer) => {
      const { filled, context } = await enterWithNew(outer);
      return door[member](filled(data), request, context);
    };
  const ofManyNew =
    (member: "createMany" | "upsertMany"): Door["createMany"] =>
    async (data, request, outer) => {
      const { filled, context } = await enterWithNew(outer);
      return door[member](data.map(filled), request, context);
    };

  return {
    ...door,
    create: ofOneNew("create"),
    upsert: ofOneNew("upsert"),
    createMany: ofManyNew("createMany"),
    upsertMany: ofManyNew("upsertMany"),

    async canEach(rows, request, context) {
      const inside = await enter(context);
      if (!inside) return rows.map(() => false);
      const held = rows.filter(inside.holds);
      const answers = (await door.canEach(held, request, inside.context)).values();
      return rows.map((row) => inside.holds(row) && answers.next().value === true);
    },

    async find(asked, context) {
      const inside = await enter(context);
      const address = inside?.complete(asked);
      return inside && address ? inside.kept(await door.find(address, inside.context)) : null;
    },

    async findMoved(asked, context) {
      const inside = await enter(context);
      const address = inside?.complete(asked);
      const moved = inside && address && (await door.findMoved(address, inside.context));
      return moved ? inside.kept(moved) : (moved ?? null);
    },

    async findMany(asked, context) {
      const inside = await enter(context);
      if (!inside) return asked.map(() => null);
      const keys = asked.map((key) => inside.complete({ key, parents: [] })?.key);
      const known = keys.filter((key) => key !== undefined);
      const rows = (await door.findMany(known, inside.context)).values();
      return keys.map((key) => (key ? inside.kept(rows.next().value) : null));
    },

    async list(request, context) {
      const inside = await enter(context);
      const address = inside?.complete(request.address);
      const page = inside && address && (await door.list({ ...request, address }, inside.context));
      return page ? { ...page, rows: page.rows.filter(inside.kept) } : null;
    },

    async neighbours(row, request, context) {
      const inside = await enter(context);
      const address = inside?.holds(row) && inside.complete(request.address);
      if (!inside || !address) return { previous: null, next: null };
      const { previous, next } = await door.neighbours(
        row,
        { ...request, address },
        inside.context,
      );
      return { previous: inside.kept(previous), next: inside.kept(next) };
    },

    narrowed: (where) => scopedDoor(door.narrowed(where), scope, keyed),

    update: async (row, data, request, context) =>
      door.update(row, data, request, await enterWith(row, context, data)),
    delete: async (row, request, context) =>
      door.delete(row, request, await enterWith(row, context)),

    async updateMany(rows, data, request, context) {
      const inside = await enter(context, data);
      return inside
        ? door.updateMany(rows.filter(inside.holds), data, request, inside.context)
        : { count: 0 };
    },

    async deleteMany(rows, request, context) {
      const inside = await enter(context);
      return inside
        ? door.deleteMany(rows.filter(inside.holds), request, inside.context)
        : { count: 0 };
    },
  };
}

/** What a scope filters by: the fields of the keys, and those that the route lists. Null for no access. */
function valuesOf(given: Fields | null, keyed: Keyed): Fields | null {
  if (given === null) return null;
  const { name } = keyed.identity;
  const refuse = (problem: string) => new TypeError(`${name}: scope() gave ${problem}`);
  if (typeof given !== "object")
    throw refuse(`${describe(given)}. Return the login's fields, or null for no access.`);

  const stated = Object.keys(given);
  const listed = keyed.pages.plan?.options.scope ?? [];
  const parts = keyPartsOf(keyed);
  const unset = [...listed, ...stated].find((field) => given[field] === undefined);
  if (unset) throw refuse(`no "${unset}". Return its value, or null in place of the whole scope.`);

  const fields = [...new Set([...stated.filter((field) => own(parts, field)), ...listed])];
  if (!stated.length && !fields.length)
    throw refuse("no fields, so it filters nothing. Return the login's, or null for no access.");
  if (!fields.length) {
    throw refuse(
      `${stated.join(", ")}, and no key of this resource has such a field, so it filters nothing. Add { scope: ["${stated.join('", "')}"] } to the route's options, or use the finder's \`where\`.`,
    );
  }
  const pending = fields.find((field) => isPromise(given[field]));
  if (pending) throw refuse(`a promise for "${pending}". Put \`await\` before it.`);

  return mapValues(pickFields(given, fields), (value, field) => {
    const part = own(parts, field);
    if (part && !accepts(part, value)) throw invalidPart(name, field, value, part.expected);
    return part ? canonicalValue(part, value) : value;
  });
}

function heldTo(values: Fields, keyed: Keyed) {
  const parts = keyPartsOf(keyed);
  const inKey = Object.keys(values).filter((field) => keyed.identity.fields.includes(field));
  const others = Object.keys(values).filter((field) => !inKey.includes(field));
  const agrees = (fields: Fields, field: string) => {
    const part = own(parts, field);
    const textOf = (value: unknown) => (part && plainText(part, value)) ?? String(value);
    return textOf(fields[field]) === textOf(values[field]);
  };
  /** Those of the scope's fields that have another value here. */
  const outside = (fields: Fields) =>
    Object.keys(values).filter(
      (field) => own(fields, field) !== undefined && !agrees(fields, field),
    );

  return {
    outside,
    holds: (row: Fields) => !outside(row).length,
    /**
     * A key that names other values is refused, not corrected: a tab left open across a change of
     * tenant must not edit the new tenant's row.
     */
    complete(address: Address): Address | null {
      if (outside(address.key).length) return null;
      return { ...address, key: { ...address.key, ...pickFields(values, inKey) } };
    },
    /** A finder should filter by `context.scope`. This holds one that reads only its key. */
    kept: <Row>(row: Row): Row | null =>
      row && others.every((field) => agrees(asFields(row), field)) ? row : null,
  };
}

function keyPartsOf({ identity, pages }: Keyed) {
  return mapValues({ ...pages.identity.parts, ...identity.parts }, spelled);
}
