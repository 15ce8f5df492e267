import { deepStrictEqual } from "node:assert";
import { route } from "to-param";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";

/** User 1 writes in orgs 1 and 2, reads org 3, and is a stranger to org 4. Each org has a board and a label of its id. */
export async function seedBoards(db) {
  const ids = [1, 2, 3, 4];
  await db.org.createMany({ data: ids.map((id) => ({ id, slug: `org${id}` })) });
  const roles = ["writer", "writer", "reader"];
  await db.member.createMany({
    data: roles.map((role, at) => ({ orgId: at + 1, userId: 1, role })),
  });
  await db.label.createMany({ data: ids.map((id) => ({ id, orgId: id })) });
  await db.board.createMany({
    data: ids.map((id) => ({ id, orgId: id, slug: `b${id}`, uid: `u${id}` })),
  });
}

export const memberFor = ({ intent }) => ({
  members: { some: { userId: 1, ...(intent === "write" && { role: "writer" }) } },
});

export const BOARD_RULES = {
  org: memberFor,
  member: "org",
  label: "org",
  board: { through: "org", where: () => ({ hidden: false }) },
  card: { through: "board", where: () => ({ hidden: false }) },
};

export const HISTORY = { history: { model: "formerKey" } };

export function boardsOf(
  db,
  { Org, Board },
  { rules = BOARD_RULES, settings = {}, finder = {} } = {},
) {
  const boardRoute = route("/[org]", Org.by.slug, { readable: true }).nest(
    "/[board]",
    Board.by.orgId_slug,
  );
  const find = finders(db, rules, settings);
  return { find, boardRoute, boards: resource(boardRoute, find.board(finder)) };
}

/** A function that gives the verdict of a write, which must leave the boards as they were. */
export function leavingBoards(db, judge = verdictOf) {
  const table = () => db.board.findMany({ orderBy: { id: "asc" } });
  return async (write) => {
    const before = await table();
    const verdict = await judge(write());
    deepStrictEqual(await table(), before);
    return verdict;
  };
}

/** "ok", or why a write was refused and for which fields. */
export const verdictOf = (writing) =>
  writing.then(
    () => "ok",
    (error) =>
      error.name === "WriteError"
        ? [error.reason, ...error.fields].join(" ")
        : (error.code ?? error.message),
  );
