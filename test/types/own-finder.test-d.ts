import { identity, part, route } from "to-param";
import { resource, type Fields, type Finder, type FinderTypes, type Lookups } from "to-param/next";
import { expectTypeOf } from "vitest";

const Org = identity("Org", { slug: part.string() });
const Board = identity("Board", { id: part.int() });
const orgRoute = route("/[org]", Org);
const boardRoute = orgRoute.nest("/[board]", Board, { through: "org", fields: { orgId: "id" } });
orgRoute
  .nest("/[board]", Board, { through: "team.org" })
  .path({ id: 1, team: { org: { slug: "a" } } });
// @ts-expect-error the path needs the parent
boardRoute.path({ id: 1 });

interface Row {
  id: number;
  title: string;
}
interface Types extends FinderTypes {
  readonly name: "Board";
  readonly row: Row;
}

const finder: Finder<Types> = { open: () => ({ find: async () => ({ id: 1, title: "a" }) }) };
expectTypeOf(await resource(boardRoute, finder).load({})).toEqualTypeOf<{
  id: number;
  title: string;
  org: { slug: string };
}>();

type Opened = ReturnType<Finder<Types>["open"]>;
// @ts-expect-error the row lacks its title
export const lacking: Finder<Types> = { open: () => ({ find: () => ({ id: 1 }) }) };
// @ts-expect-error the id is text
export const mistyped: Opened = { find: async () => ({ id: "1", title: "a" }) };
// @ts-expect-error the update gives another row
export const writing: Opened = { find: () => null, update: () => ({ count: 1 }) };
const page = { rows: [{ id: 1 }], next: null, previous: null };
// @ts-expect-error the list has other rows
export const listing: Lookups<Row, Row> = { find: () => null, list: () => page };
// @ts-expect-error the finder is for another model
resource(orgRoute, finder);

// Rows that say nothing of their fields are taken.
declare const lookups: Lookups;
declare const fields: Fields;
export const untyped: Finder<Types>[] = [
  { open: () => lookups },
  { open: () => ({ find: () => fields }) },
];
