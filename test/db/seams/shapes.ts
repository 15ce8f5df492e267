import { route } from "to-param";

/**
 * The ways to route a board. One that `isNarrowed` reaches only the current org, by its `scope` or by
 * the segment `[tenant]`. One with `parent` has lists under a param of that name.
 */
export const routeShapes = ({ Board, Org }) => ({
  flat: { route: route("/boards/[id]", Board) },
  composite: { route: route("/o/[orgId]/[slug]", Board.by.orgId_slug), parent: "orgId" },
  nested: {
    route: route("/orgs/[org]", Org.by.slug, { readable: true }).nest(
      "/[board]",
      Board.by.orgId_slug,
    ),
    parent: "org",
  },
  titled: { route: route("/boards/[id]", Board, { title: "title" }) },
  "under a titled parent": {
    route: route("/orgs/[org]", Org, { title: "slug" }).nest("/[board]", Board.by.uid),
    parent: "org",
  },
  "with a segment outside the key": {
    route: route("/[tenant]/boards/[id]", Board),
    isNarrowed: true,
    outside: (current) => ({ tenant: current.slug }),
    where: ({ params: { tenant } }) => (tenant ? { org: { slug: tenant } } : null),
  },
  "with a scope in the key": {
    route: route("/boards/[slug]", Board.by.orgId_slug, { scope: ["orgId"] }),
    isNarrowed: true,
    scope: (current) => ({ orgId: current.id }),
  },
  "with a scope outside the key": {
    route: route("/boards/[uid]", Board.by.uid, { scope: ["orgId"] }),
    isNarrowed: true,
    scope: (current) => ({ orgId: current.id }),
  },
});

const omit = { note: true };
const title = true;

/** None asks for a board's `note` or an org's `secret`, and each has the title. */
export const SELECTIONS = [
  { select: { title } },
  { omit },
  { omit, include: { cards: true, _count: true } },
  { select: { title, cards: { select: { text: true } }, _count: { select: { cards: true } } } },
  { select: { title, org: { select: { boards: { select: { title, cards: true } } } } } },
];

export const KEYS = [undefined, "id", "uid", "orgId_slug"];
