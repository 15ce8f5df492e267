import fc from "fast-check";

// Three orgs with two boards each, and two cards on a board. Whatever the viewer may not see holds
// a marker, and so does every column that no selection asks for.

export const VIEWER = { id: 1 };
/** Writes in every org. Where the viewer is passed in, this user has the session. */
export const OWNER = { id: 2 };

const tuple = (length, arbitrary) => fc.array(arbitrary, { minLength: length, maxLength: length });
const rarely = fc.constantFrom(false, false, true);

export const tenants = fc.record({
  roles: tuple(3, fc.constantFrom("writer", "writer", "reader", null)),
  hiddenBoards: tuple(6, rarely),
  hiddenCards: tuple(12, rarely),
  /** The org that a `scope`, or a segment outside the key, names. */
  current: fc.integer({ min: 1, max: 3 }),
});

const memberOf = ({ viewer, intent }) => ({
  members: { some: { userId: viewer.id, ...(intent === "write" && { role: "writer" }) } },
});
const shown = () => ({ hidden: false });
const common = { org: memberOf, label: "org", card: { through: "board", where: shown } };

export const RULES = {
  inherited: { ...common, board: "org" },
  narrowed: { ...common, board: { through: "org", where: shown } },
  direct: { ...common, board: (asker) => ({ ...shown(), org: memberOf(asker) }) },
};

/** The rows, each with what the viewer may do with it. */
export function worldOf({ roles, hiddenBoards, hiddenCards, current }, rule, { isNarrowed }) {
  let markers = 0;
  const marker = () => `marker${++markers}x`;
  const orgs = roles.map((role, at) => ({
    role,
    row: { id: at + 1, slug: role ? `org-${at + 1}` : marker(), secret: marker() },
  }));
  const boards = hiddenBoards.map((hidden, at) => {
    const { role, row: org } = orgs[at % 3];
    const isRuled = role !== null && (rule === "inherited" || !hidden);
    const isRead = isRuled && (!isNarrowed || org.id === current);
    const text = (plain) => (isRuled ? plain : marker());
    const id = at + 1;
    // The first board of every org has one slug, so a lookup that loses its tenant finds another's.
    const slug = at < 3 ? "shared" : text(`b ${id}/é`);
    const row = {
      id,
      orgId: org.id,
      slug,
      uid: text(`u${id}`),
      title: text(`Board ${id}`),
      note: marker(),
      hidden,
    };
    return { row, org, isRuled, isRead, isWritten: isRead && role === "writer" };
  });
  const cards = hiddenCards.map((hidden, at) => {
    const board = boards[at % 6];
    const isRead = board.isRuled && !hidden;
    return {
      isRead,
      row: { id: at + 1, boardId: board.row.id, hidden, text: isRead ? `card ${at}` : marker() },
    };
  });
  return { orgs, boards, cards, current: orgs[current - 1].row };
}

export async function store(db, { orgs, boards, cards }) {
  for (const model of ["card", "board", "member", "org", "formerKey"]) await db[model].deleteMany();
  const rowsOf = (all) => ({ data: all.map(({ row }) => row) });
  const members = orgs.flatMap(({ role, row: { id: orgId } }) => [
    { orgId, userId: OWNER.id, role: "writer" },
    ...(role ? [{ orgId, userId: VIEWER.id, role }] : []),
  ]);
  await db.org.createMany(rowsOf(orgs));
  await db.member.createMany({ data: members });
  await db.board.createMany(rowsOf(boards));
  await db.card.createMany(rowsOf(cards));
}

/** The markers in an answer, less those that the request itself sent. */
export function leaksIn(answer, sent) {
  const markersIn = (value) => JSON.stringify(value ?? null).match(/marker\d+x/g) ?? [];
  return markersIn(answer).filter((marker) => !markersIn(sent).includes(marker));
}
