import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { expectTypeOf } from "vitest";
import { PrismaClient } from "../db/generated/postgresql/client/client.ts";
import { byKey } from "../db/generated/postgresql/identities/extension.ts";
import { Board, Card } from "../db/generated/postgresql/identities/index.ts";

const db = new PrismaClient({ accelerateUrl: "" }).$extends(byKey());
const find = finders(db, {
  org: { where: () => ({ id: 1 }), public: ["slug"] },
  board: () => ({}),
  card: "board",
  member: { public: ["role"] },
});
const slug = { select: { slug: true } } as const;
const id = { select: { id: true } } as const;

// A required relation can be hidden, unless the rule inherits through it or its fields are public.
const card = await resource(Card, find.card({ select: { board: { select: { org: id } } } })).load(
  "",
);
expectTypeOf(card).toEqualTypeOf<{ id: number; board: { org: { id: number } | null } }>();
const boards = resource(
  Board,
  find.board({ select: { org: slug, cards: { select: { board: id } } } }),
);
expectTypeOf(await boards.load("")).toEqualTypeOf<{
  id: number;
  org: { slug: string };
  cards: { board: { id: number } }[];
}>();
expectTypeOf((await boards.all({ select: { org: id } }))[0]!.org).toEqualTypeOf<{
  id: number;
} | null>();
expectTypeOf((await boards.update({ id: 1 }, { orgId: 2 })).org).toEqualTypeOf<{ slug: string }>();

const exempt = find.board({ select: { org: id, label: id }, unfiltered: ["org", "label"] });
expectTypeOf(await resource(Board, exempt).load("")).toEqualTypeOf<{
  id: number;
  org: { id: number };
  label: { id: number } | null;
}>();
// Below a list that is not filtered, a row's own rule says nothing of its parent.
const below = find.board({ select: { cards: { select: { board: id } } }, unfiltered: ["cards"] });
expectTypeOf((await resource(Board, below).load("")).cards[0]!.board).toEqualTypeOf<{
  id: number;
} | null>();

// @ts-expect-error labels have no rule
find.board({ include: { label: true } });
// @ts-expect-error nor three deep
find.card({ include: { board: { include: { org: { select: { labels: id } } } } } });
// @ts-expect-error nor in a count
find.org({ include: { _count: true } });
// @ts-expect-error only a member's role is public
find.org({ include: { members: true } });
find.org({
  select: { members: { select: { role: true } }, _count: { select: { members: true } } },
});
find.board({ include: { label: false } });
// @ts-expect-error nor in a list
await boards.list({ searchParams: {} }, { include: { label: true } });
// @ts-expect-error nor can a write point at one
await boards.update({ id: 1 }, { labelId: 1 });
await boards.update({ id: 1 }, { labelId: null });
await resource(Board, exempt).update({ id: 1 }, { labelId: 1 });

expectTypeOf(find).not.toHaveProperty("member");
// @ts-expect-error there is no such field
finders(db, { org: { public: ["slugg"] } });
