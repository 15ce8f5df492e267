import { route } from "to-param";
import { handler, resource, type FailureCode } from "to-param/next";
import { finders } from "to-param/prisma";
import { useMutation } from "to-param/react";
import { expectTypeOf } from "vitest";
import { z } from "zod";
import type { Prisma, PrismaClient } from "../db/generated/postgresql/client/client.ts";
import { Board } from "../db/generated/postgresql/identities/index.ts";

declare const db: PrismaClient;
declare const request: Request;
declare const declared: Prisma.BoardWhereInput;
const find = finders(db, { org: () => ({}), board: "org" }, { viewer: () => ({ id: 1 }) });
const sorts = { org: [{ org: { slug: "asc" } }, { title: "desc" }] } as const;
const boards = resource(route("/[id]", Board), find.board({ sorts }));

// @ts-expect-error A list has no one value to sort by.
find.board({ sorts: { cards: { cards: { text: "asc" } } } });

await boards.list(request, { where: declared, under: { org: { id: 1 } } });
await boards.all({ where: { OR: [{ title: { contains: "a", mode: "insensitive" } }, declared] } });
find.board({
  where: async ({ viewer }) => (viewer.id ? { title: { mode: "insensitive" } } : null),
});
// @ts-expect-error A board has no such parent.
await boards.all({ under: { card: { id: 1 } } });

for await (const rows of boards.batches({ select: { title: true }, size: 10 }))
  expectTypeOf(rows).items.toEqualTypeOf<{ id: number; title: string }>();

const input = z.object({ title: z.string() });
boards.handler({ authorize: () => true, input }, (_row, _request, { data }) => {
  expectTypeOf(data).toEqualTypeOf<{ title: string }>();
  return Response.json(data);
});
handler({ input }, (_request, { data }) => Response.json(data.title.length));

const { codes } = useMutation(boards.mutation({ authorize: () => true }, () => {}));
expectTypeOf(codes.$form).toEqualTypeOf<(FailureCode | "unreachable")[] | undefined>();
