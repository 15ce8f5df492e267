import { and } from "@prisma/orm-postgres/orm-client";
import { route } from "to-param";
import { resource } from "to-param/next";
import { identityOf } from "./contract.ts";
import { finders } from "./finder/finders.ts";

export const Org = identityOf("Org", "slug");
export const Board = identityOf("Board", "orgId", "slug");
export const Card = identityOf("Card", "id");

export const orgRoute = route("/[org]", Org, { readable: true });
export const boardRoute = orgRoute.nest("/[board]", Board, {
  through: "org",
  fields: { orgId: "id" },
});
export const cardRoute = boardRoute.nest("/cards/[card]", Card, { through: "board" });

/** A stand-in for your session. */
const currentUser = () => ({ id: 1 });

export const find = finders(currentUser, {
  Org: (org, { viewer, intent }) =>
    org.members.some((member) =>
      and(member.userId.eq(viewer.id), ...(intent === "write" ? [member.role.eq("writer")] : [])),
    ),
  Board: "org",
  Card: "board",
});

export const orgs = resource(orgRoute, find("Org"));
export const boards = resource(boardRoute, find("Board"));
export const cards = resource(
  cardRoute,
  find("Card", { oldest: { id: "asc" }, text: { text: "desc" } }),
);
