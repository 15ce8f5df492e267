import { identity, part } from "to-param";
import { resource } from "to-param/next";
import { grouping } from "to-param/prisma";
import { finderContract } from "to-param/testing";
import { expect, test } from "vitest";
import { HISTORY } from "./support/boards.ts";
import { LIMITED, onEachDatabase, PRISMA_8 } from "./support/suite.ts";

const RULES = {
  org: ({ viewer, intent }) => ({
    members: { some: { userId: viewer.id, ...(intent === "write" && { role: "writer" }) } },
  }),
  member: () => ({ role: "writer" }),
  board: "org",
  card: "board",
};
const Text = identity("Text", { text: part.string() });
const viewer = () => ({ id: 1 });

onEachDatabase(
  ({ db, db8, finders, plain, ids: { Org, Member, Board, Card }, name }) => {
    const find = finders(db, RULES, { viewer });
    const remembering = finders(db, RULES, { viewer, ...HISTORY });
    const contract = {
      resource,
      orgs: [Org.by.slug, find.org()],
      boards: [Board.by.orgId_slug, find.board()],
      cards: [Card, find.card({ sorts: { oldest: { id: "asc" }, text: { text: "desc" } } })],
      orgsWithMembers: [Org.by.slug, find.org({ include: { members: true } })],
      membersWithOrg: [Member, find.member({ include: { org: true } })],
      texts: [Text, find.card.groups(grouping(Card, Text, { text: "text" }))],
      history: { orgs: remembering.org(), boards: remembering.board() },
      around: true,
      total: true,
      explainsTaken: !db8,
      // `onEachDatabase` has emptied every table before each test.
      clear() {},
      insert(table, row) {
        const data = table === "board" ? { ...row, uid: `u${row.id}` } : row;
        const model = table[0].toUpperCase() + table.slice(1);
        return db8 ? db8.orm.public[model].create(data) : db[table].create({ data });
      },
      read: (table) => plain[table].findMany(),
      equalTo: (field, value) => ({ [field]: value }),
      transaction:
        name === "D1" ? undefined : (work) => (db8 ? db8.transaction(work) : db.$transaction(work)),
    };

    finderContract(test, contract);

    test("the contract skips nothing, except on D1 what needs a transaction", () => {
      const skipped = [];
      const listing = Object.assign(() => {}, { skip: (title) => skipped.push(title) });
      finderContract(listing, contract);
      const isExcused = (title) => name === "D1" && title.endsWith("(needs transaction)");
      expect(skipped.filter((title) => !isExcused(title))).toEqual([]);
    });
  },
  { also: [...LIMITED, PRISMA_8] },
);
