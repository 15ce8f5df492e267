import { route } from "to-param";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { expectTypeOf } from "vitest";
import { PrismaClient } from "../db/generated/postgresql/client/client.ts";
import { byKey } from "../db/generated/postgresql/identities/extension.ts";
import { Board, Card, Member, Org, Pair } from "../db/generated/postgresql/identities/index.ts";

const db = new PrismaClient({ accelerateUrl: "" }).$extends(byKey());
const currentUser = async () => ({ id: 1 });
const find = finders(
  db,
  {
    org: { where: () => ({}), write: ({ viewer }) => ({ id: viewer.id }) },
    board: "org",
    card: { through: "board", create: () => ({ hidden: false }) },
    member: { where: () => ({}), delete: ({ viewer }) => ({ userId: viewer.id }) },
    pair: () => ({}),
  },
  { viewer: currentUser },
);
const boardRoute = route("/[org]", Org.by.slug).nest("/[board]", Board.by.orgId_slug);
const boards = resource(boardRoute, find.board({ select: { id: true } }));
const cards = resource(Card, find.card());
const members = resource(Member, find.member());
const data = { id: 1, slug: "a", uid: "a" };

// A new row is ready for its path. `under` and a scope stand in for their columns.
const board = await boards.create(data, { under: { org: { id: 1 } } });
expectTypeOf(board).toEqualTypeOf(await boards.load({}));
boardRoute.path(await boards.upsert({ ...data, orgId: 1 }));
expectTypeOf(await cards.upsertMany([{ id: 1 }], { under: { board } })).toEqualTypeOf<{
  count: number;
}>();
const scoped = resource(route("/[slug]", Board.by.orgId_slug, { scope: ["orgId"] }), {
  ...find.board(),
  scope: () => ({ orgId: 1 }),
});
await scoped.createMany([data]);
expectTypeOf(await cards.create({ id: 1, boardId: 1 }, { mayLeave: true })).toEqualTypeOf<{
  id: number;
}>();

// @ts-expect-error nothing gives orgId
await boards.create(data);
// @ts-expect-error a board has no such relation
await boards.create({ ...data, orgId: 1 }, { under: { board } });
// @ts-expect-error the parent lacks the field that is referred to
await boards.create(data, { under: { org: { slug: "a" } } });
// @ts-expect-error the data is plain columns
await boards.create({ ...data, orgId: 1, cards: { create: [] } });
// @ts-expect-error labels have no rule
await boards.create({ ...data, orgId: 1, labelId: 1 });
// @ts-expect-error an upsert's row must stay under the rule
await cards.upsert({ id: 1, boardId: 1 }, { mayLeave: true });

expectTypeOf(await cards.canEach("delete", await cards.all())).toEqualTypeOf<boolean[]>();
// @ts-expect-error there is no row to ask about
await cards.can("create", { id: 1 });

// `authorize` is optional where the rule is stated, also two parents up.
cards.mutation({}, (card) => expectTypeOf(card.text).toBeString());
cards.mutation({ authorize: (card, { viewer }) => card.id === viewer.id }, () => {});
cards.bulkMutation({ intent: "delete" }, (rows) => cards.deleteMany(rows));
members.mutation({ intent: "delete" }, () => {});
// @ts-expect-error to see a row is no permission
cards.mutation({ intent: "read" }, () => {});
// @ts-expect-error only deletes have a rule
members.mutation({}, () => {});
// @ts-expect-error no write has a rule
resource(Pair, find.pair()).mutation({}, () => {});
