import { route } from "to-param";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { finderContract } from "../contract/finder-contract.ts";
import { LIMITED, onEachDatabase } from "./support/suite.ts";

onEachDatabase(
  ({ db, plain, ids: { Org, Board, Card }, name }) => {
    const boardRoute = route("/[org]", Org.by.slug, { readable: true }).nest(
      "/[board]",
      Board.by.orgId_slug,
    );
    const cardRoute = boardRoute.nest("/cards/[card]", Card);
    const org = ({ viewer, intent }) => ({
      members: { some: { userId: viewer.id, ...(intent === "write" && { role: "writer" }) } },
    });
    const find = finders(db, { org, board: "org", card: "board" }, { viewer: () => ({ id: 1 }) });
    const stored = (model, row) => (model === "board" ? { ...row, uid: `u${row.id}` } : row);

    finderContract({
      boardRoute,
      cardRoute,
      boards: resource(boardRoute, find.board()),
      cards: resource(
        cardRoute,
        find.card({ sorts: { oldest: { id: "asc" }, text: { text: "desc" } } }),
      ),
      async store(tables) {
        for (const [model, rows] of Object.entries(tables))
          await plain[model].createMany({ data: rows.map((row) => stored(model, row)) });
      },
      read: (model) => plain[model].findMany({ orderBy: { id: "asc" } }),
      create: (model, row) => db[model].create({ data: stored(model, row) }),
      equalTo: (field, value) => ({ [field]: value }),
      transaction: name !== "D1" && ((work) => db.$transaction(work)),
    });
  },
  { also: LIMITED },
);
