import fc from "fast-check";
import { rank, RELATIONS, text } from "./tables.ts";

// Random filters and selections. None reads a foreign key, which changes when its row is deleted.

const object = (shape) => fc.record(shape, { noNullPrototype: true });
const keyed = (name, value) => value.map((one) => ({ [name]: one }));
const anyOf = (names, value) => fc.constantFrom(...names).chain((name) => keyed(name, value));
const direction = fc.constantFrom("asc", "desc");

function columnTests(model) {
  const onText = fc.oneof(
    text,
    object({ startsWith: fc.constantFrom("a", "b") }),
    object({ not: text }),
    fc.constant({ in: ["a", "b"] }),
  );
  const onRank = fc.oneof(rank, fc.constant({ gt: 1 }), fc.constant({ notIn: [2] }));
  return fc.oneof(
    anyOf(model === "user" ? ["text", "name"] : ["text"], onText),
    keyed("rank", onRank),
  );
}

const relationsOf = (model) => fc.constantFrom(...Object.entries(RELATIONS[model]));

/** `depth` counts the relations that it may still follow, and `logic` the levels of AND, OR and NOT. */
export function filters(model, depth, logic = 2) {
  const onRelation = () =>
    relationsOf(model).chain(([name, [related, count]]) => {
      const inside = fc.oneof(
        { weight: 5, arbitrary: filters(related, depth - 1, 1) },
        fc.constant(count === "maybe" ? null : {}),
      );
      return keyed(
        name,
        anyOf(count === "many" ? ["some", "none", "every"] : ["is", "isNot"], inside),
      );
    });
  const pair = () => fc.tuple(filters(model, depth, logic - 1), filters(model, depth, logic - 1));
  const lazy = (make) => fc.constant(null).chain(make);
  return fc.oneof(
    columnTests(model),
    ...(depth ? [{ weight: 3, arbitrary: lazy(onRelation) }] : []),
    ...(logic
      ? [
          lazy(() => anyOf(["AND", "OR", "NOT"], pair())),
          lazy(() => keyed("NOT", filters(model, depth, logic - 1))),
        ]
      : []),
  );
}

function includes(model, depth) {
  return relationsOf(model).chain(([name, [related, count]]) => {
    const onlyPublic = { user: { id: true, name: true }, org: { slug: true } }[related];
    const select = onlyPublic
      ? fc.oneof(fc.constant(onlyPublic), selections(related, depth - 1))
      : selections(related, depth - 1);
    const where = fc.option(filters(related, 1, 1), { freq: 2 });
    const order = fc.option(anyOf(["text", "rank"], direction), { freq: 2 });
    // Prisma can't sort by the visible rows of a relation, so these are mostly refused.
    const byRelation = relationsOf(related).map(([one, [, many]]) => ({
      [one]: many === "many" ? { _count: "desc" } : { text: "asc" },
    }));
    const args = object({
      select,
      where,
      order: fc.oneof({ weight: 15, arbitrary: order }, byRelation),
      take: fc.constantFrom(2, 20),
    }).map(({ select, where, order, take }) => ({
      select,
      ...(count !== "one" && where && { where }),
      ...(count === "many" && { orderBy: [...(order ? [order] : []), { id: "asc" }], take }),
    }));
    return keyed(name, args);
  });
}

function counts(model) {
  const lists = Object.entries(RELATIONS[model]).filter(([, [, count]]) => count === "many");
  if (!lists.length) return fc.constant({});
  const filtered = fc
    .constantFrom(...lists)
    .chain(([name, [related]]) =>
      keyed("select", keyed(name, keyed("where", filters(related, 1, 1)))),
    );
  return fc.oneof(
    fc.constant({}),
    fc.constant({}),
    fc.constant({ _count: true }),
    keyed("_count", filtered),
  );
}

export function selections(model, depth) {
  const related = depth
    ? fc.array(includes(model, depth), { minLength: 1, maxLength: 2 })
    : fc.constant([]);
  return fc
    .tuple(related, counts(model))
    .map(([some, count]) => Object.assign({ id: true, text: true, rank: true }, ...some, count));
}

export const queries = object({
  select: selections("task", 3),
  where: filters("task", 2),
  sort: fc.oneof(
    anyOf(["text", "rank", "projectId"], direction),
    anyOf(["author", "assignee", "project", "detail"], anyOf(["text", "rank"], direction)),
    anyOf(["author", "assignee"], keyed("name", direction)),
  ),
});
