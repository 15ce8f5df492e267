// User 1 writes in orgs 1 and 2, reads org 3, and is a stranger to org 4, where user 2 writes.
// Each org has a board "web" of its own id, and org 1 has a second. Parents come first.

export const org = (id: number) => ({ id, slug: `org${id}`, secret: "marker" });

export const board = (id: number) => ({
  id,
  orgId: id > 4 ? 1 : id,
  slug: id > 4 ? "a/b é" : "web",
  title: `Board ${id}`,
  version: 0,
});

/** Cards 1 to 5 are on board 1, and cards 6, 7 and 8 on boards 2, 3 and 4. */
export const card = (id: number) => ({
  id,
  boardId: id > 5 ? id - 4 : 1,
  text: "babcbzzz".charAt(id - 1),
});

export const seed = () => ({
  org: [1, 2, 3, 4].map(org),
  member: [
    { orgId: 1, userId: 1, role: "writer" },
    { orgId: 1, userId: 3, role: "reader" },
    { orgId: 2, userId: 1, role: "writer" },
    { orgId: 3, userId: 1, role: "reader" },
    { orgId: 4, userId: 2, role: "writer" },
  ],
  board: [1, 2, 3, 4, 5].map(board),
  card: [1, 2, 3, 4, 5, 6, 7, 8].map(card),
});

/** The params of board 1. */
export const WEB = { org: "org1", board: "web" };

/** The viewer who sees only org 4. */
export const STRANGER = { id: 2 };
