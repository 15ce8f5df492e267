import { and, not } from "@prisma/orm-postgres/orm-client";
import postgres from "@prisma/orm-postgres/runtime";
import { contractFromJson } from "@prisma/orm-postgres/static";
import { identity, part, route } from "to-param";
import { resource } from "to-param/next";
import { day, finders, grouping } from "to-param/prisma-8";
import { expectTypeOf } from "vitest";
import type { Contract } from "../db/generated/postgresql-8/contract";
import {
  Board,
  Card,
  Event,
  MixB,
  MixC,
  Org,
} from "../db/generated/postgresql-8/identities/index.ts";

const db = postgres({ contract: contractFromJson<Contract>({}), url: "" });
const viewer = () => ({ id: 1 });
const find = finders(
  db,
  {
    org: {
      where:
        ({ viewer }) =>
        (org) =>
          org.members.some({ userId: viewer.id }),
      public: ["slug"],
    },
    board: { where: () => ({ hidden: false }), write: () => (board) => board.version.lt(3) },
    card: "board",
    member: { public: ["role"] },
    event: () => ({}),
    mixC: () => null,
  },
  { viewer, history: { model: "formerKey" } },
);

// A rule is checked against the contract.
// @ts-expect-error -- there is no such column
finders(db, { org: () => (org) => org.nope.eq(1) });
// @ts-expect-error -- nor here
finders(db, { org: () => ({ id: 1, nope: 1 }) });
// @ts-expect-error -- a value of the wrong type
finders(db, { org: () => (org) => org.id.eq("1") });
// @ts-expect-error -- a function that returns no condition
finders(db, { org: () => () => undefined });
// @ts-expect-error -- a list is no parent
finders(db, { org: "boards" });
// @ts-expect-error -- there is no such model
finders(db, { org: () => ({}), nope: () => ({}) });
// @ts-expect-error -- a model with only public fields has no finder
find.member();

const cards = resource(
  Card,
  find.card({ sorts: { text: (card) => card.text.desc({ nulls: "last" }) } }),
);
expectTypeOf(await cards.load("")).toEqualTypeOf<{
  id: number;
  boardId: number;
  text: string;
  hidden: boolean;
}>();
await cards.all({
  sort: "text",
  where: (card) => and(card.text.like("a%"), not(card.board.some({ id: 1 }))),
});
await cards.find("1", { where: { hidden: false } });
// @ts-expect-error -- an inline filter is typed too
await cards.all({ where: (card) => card.text.eq(1) });
// @ts-expect-error -- there is no such order
await cards.all({ sort: "nope" });
find.card({
  where:
    ({ viewer }) =>
    (card) =>
      card.id.eq(viewer.id),
});
// @ts-expect-error -- a finder's own function is given the context
find.card({ where: (card) => card.id.eq(1) });

// A relation can be hidden, unless the rule inherits through it.
const card = await resource(
  Card,
  find.card({ select: (one) => one.select("text"), include: (one) => one.include("board") }),
).load("");
expectTypeOf(card.text).toEqualTypeOf<string>();
expectTypeOf(card.board.slug).toEqualTypeOf<string>();
expectTypeOf(card).not.toHaveProperty("hidden");
const boards = resource(
  route("/[org]", Org.by.slug).nest("/[board]", Board.by.orgId_slug),
  find.board({ select: (board) => board.select("title").include("cards", (all) => all.count()) }),
);
expectTypeOf((await boards.load({})).cards).toEqualTypeOf<number>();
expectTypeOf((await boards.load({})).org.slug).toEqualTypeOf<string>();
const flat = resource(Board, find.board());
const [listed] = await flat.all({ include: (board) => board.include("org") });
expectTypeOf(listed!.org).toEqualTypeOf<{ id: number; slug: string; secret: string } | null>();
const { rows } = await flat.list(
  { searchParams: {} },
  {
    include: (board) =>
      board.include("cards", (all) =>
        all.combine({ first: all.select("id").limit(3), count: all.count() }),
      ),
  },
);
expectTypeOf(rows[0]!.cards).toEqualTypeOf<{ first: { id: number }[]; count: number }>();

// A model with no rule is closed, but for its public fields.
// @ts-expect-error -- Label has no rule, so label can't be included
find.board({ include: (board) => board.include("label") });
// @ts-expect-error -- the same in a list
await flat.all({ include: (board) => board.include("label") });
// @ts-expect-error -- and at any depth
find.card({ include: (one) => one.include("board", (board) => board.include("label")) });
find.board({ include: (board) => board.include("label"), unfiltered: ["label"] });
find.org({ include: (org) => org.include("members", (members) => members.select("role")) });
// @ts-expect-error -- userId is not public
find.org({ include: (org) => org.include("members", (members) => members.select("userId")) });

// Writes take columns, and operators.
await flat.update(
  { id: 1 },
  { title: "a", version: { increment: 1 } },
  { where: (board) => board.version.eq(1) },
);
await cards.create({ id: 1, text: "a" }, { under: { board: { id: 1 } } });
await db.transaction((tx) => cards.delete({ id: 1 }, { tx }));
// @ts-expect-error -- a text has no increment
await flat.update({ id: 1 }, { title: { increment: 1 } });
// @ts-expect-error -- the id is required
await cards.create({ boardId: 1 });
flat.mutation({}, (board) => board.title);

// The rule is a filter for the app's own queries.
const visible = await find.board.where();
await db.orm.public.Board.where(visible).all();
await db.orm.public.Card.where((one) => one.board.some(visible)).all();

// A key takes what Prisma 8 gives.
const mixC = await resource(MixC, find.mixC()).load("");
expectTypeOf(mixC.price.toFixed()).toEqualTypeOf<string>();
MixC.toParam(mixC);
MixB.toParam(await db.orm.public.MixB.firstOrThrow());

const Daily = identity("Daily", { urgent: part.boolean(), date: part.date().nullable() });
const daily = grouping(
  Event,
  Daily,
  { urgent: "urgent", date: day("day") },
  { sum: ["cost"], min: ["day"] },
);
// @ts-expect-error -- a text is no time
grouping(Event, Daily, { urgent: "urgent", date: day("source") });
const page = await daily.page(db, {
  where: (event) => event.cost.gt(1),
  orderBy: { sum: { cost: "desc" } },
});
expectTypeOf(page.rows[0]!.sum).toEqualTypeOf<{ cost: number | null }>();
// @ts-expect-error -- its filter is of its own model
await daily.page(db, { where: { slug: "a" } });
await db.orm.public.Event.where(daily.where(db, page.rows[0]!)).all();
const groups = resource(Daily, find.event.groups(daily, { sorts: { top: { count: "desc" } } }));
expectTypeOf((await groups.load("")).count).toEqualTypeOf<number>();
// @ts-expect-error -- it groups another model
find.card.groups(daily);

const byOrg = resource(Board, find.board({ sorts: { org: (board) => board.org.slug.asc() } }));
await byOrg.all({ where: { title: "a" }, under: { org: { id: 1 } } });
// @ts-expect-error A misspelt column beside a right one.
await byOrg.all({ where: { title: "a", tilte: "a" } });
// @ts-expect-error The same in a finder's own filter.
find.board({ where: () => ({ title: "a", tilte: "a" }) });
