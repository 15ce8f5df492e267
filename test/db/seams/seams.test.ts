import fc from "fast-check";
import { identity, part } from "to-param";
import { resource, WriteError } from "to-param/next";
import { grouping } from "to-param/prisma";
import { expect, test } from "vitest";
import { isFullSweep } from "../../support/sweep.ts";
import { formOf, propsOf } from "../support/requests.ts";
import { onEachDatabase, PRISMA_8 } from "../support/suite.ts";
import { outcomeOf } from "../support/tenants.ts";
import { DELETES, OWN_WRITES, proxied, READS, WRITES } from "./entries.ts";
import { KEYS, routeShapes, SELECTIONS } from "./shapes.ts";
import { leaksIn, OWNER, RULES, store, tenants, VIEWER, worldOf } from "./world.ts";

// The library's one promise, with its features crossed: through every entry point, each row that the
// viewer may see is reached, and nothing of any other is shown or changed.

const cases = fc.record({
  tenants,
  rule: fc.constantFrom(...Object.keys(RULES)),
  selection: fc.constantFrom(...SELECTIONS),
  key: fc.constantFrom(...KEYS),
  isPassedIn: fc.boolean(),
});

function refusal(error) {
  if (error instanceof WriteError) return [error.message, error.fields];
  throw error;
}

onEachDatabase(
  ({ db, plain, ids, finders, asOnPrisma7 }) => {
    const CardText = identity("CardText", { boardId: part.int(), text: part.string() });
    const cardTexts = grouping(ids.Card, CardText, { boardId: "boardId", text: "text" });

    function appOf(shape, { rule, selection, key, isPassedIn }, { current }) {
      const viewer = () => (isPassedIn ? OWNER : VIEWER);
      const find = finders(db, RULES[rule], { viewer, history: { model: "formerKey" } });
      const asViewer = (one) => (isPassedIn ? one.as(VIEWER) : one);
      const finder = find.board({
        ...selection,
        where: shape.where,
        sorts: { title: { title: "asc" } },
      });
      const scope = shape.scope && (() => shape.scope(current));
      const paged = asViewer(resource(shape.route, { ...finder, scope }));
      return {
        ...shape,
        paged,
        keyed: key ? paged.by(ids.Board.by[key]) : paged,
        groups: asViewer(resource(CardText, find.card.groups(cardTexts))),
        outside: shape.outside?.(current) ?? {},
      };
    }

    /** What a request for this board sends. */
    function requestFor(app, { row, org }) {
      const { route, keyed, outside } = app;
      const path = route.path({ ...row, org }, outside);
      const names = route.pattern.split("/").map((folder) => /\[(\w+)\]/.exec(folder)?.[1]);
      const params = Object.fromEntries(
        names.flatMap((name, at) => (name ? [[name, path.split("/")[at]]] : [])),
      );
      const param = keyed.identity.toParam(row);
      const form = ({ hasKey = true } = {}) =>
        formOf(
          ...(hasKey ? [[["$key.board", ...keyed.identity.fields].join("."), param]] : []),
          ...Object.entries(outside).map(([name, value]) => [`$key.[${name}]`, value]),
        );
      return { ...app, path, params, param, form, sent: [path, param] };
    }

    /** A URL that leaves its org to the login names the current org's board of that slug. */
    function boardAt(app, { boards, current }, board) {
      if (!app.route.pattern.startsWith("/boards/[slug]")) return board;
      return (
        boards.find(({ row }) => row.orgId === current.id && row.slug === board.row.slug) ?? board
      );
    }

    const usesUrl = (name, app) =>
      /^load$|handler/.test(name) || (name.startsWith("load") && app.keyed === app.paged);

    async function checkReads(app, world) {
      for (const asked of world.boards) {
        const request = requestFor(app, asked);
        for (const [name, read] of Object.entries(READS)) {
          const { row, isRead } = usesUrl(name, app) ? boardAt(app, world, asked) : asked;
          const answer = asOnPrisma7(await read(request));
          expect([name, answer?.title ?? answer]).toEqual([name, isRead ? row.title : null]);
          expect([name, leaksIn(answer)]).toEqual([name, []]);
          const cards = world.cards.filter((card) => card.isRead && card.row.boardId === row.id);
          for (const count of [answer?.cards?.length, answer?._count?.cards])
            expect([name, count ?? cards.length]).toEqual([name, cards.length]);
        }
        expect(await proxied(request)).toBe(boardAt(app, world, asked).isRead ? null : 404);
      }
    }

    async function checkLists(app, { boards }) {
      for (const board of boards.slice(0, app.parent ? 3 : 1)) {
        const { params, sent } = requestFor(app, board);
        const under = { ...app.outside, ...(app.parent && { [app.parent]: params[app.parent] }) };
        const titles = [];
        for (let link = "?"; link;) {
          const props = { params: under, searchParams: new URLSearchParams(link) };
          const page = await outcomeOf(
            app.keyed.list(props, { take: 2, include: { cards: true } }),
          );
          expect(leaksIn(page, sent)).toEqual([]);
          titles.push(...(page.rows ?? []).map(({ title }) => title));
          link = page.links?.next;
        }
        const listed = boards.filter(
          ({ isRead, org }) => isRead && (!app.parent || org === board.org),
        );
        expect(titles).toEqual(listed.map(({ row }) => row.title));

        for (const one of boards) {
          const props = propsOf(`?around=${ids.Board.domId(one.row)}`, under);
          const page = await outcomeOf(app.keyed.list(props, { take: 2, total: true }));
          expect(leaksIn(page, sent)).toEqual([]);
          expect([page.around?.title, page.total ?? 0]).toEqual([
            listed.includes(one) ? one.row.title : undefined,
            listed.length,
          ]);
        }
      }
    }

    async function checkUnpaged(app, { boards }) {
      const options = { params: app.outside };
      const read = boards.filter(({ isRead }) => isRead);
      const all = await app.keyed.all(options);
      expect([all.map(({ title }) => title), leaksIn(all)]).toEqual([
        read.map(({ row }) => row.title),
        [],
      ]);

      for (const { row, org, isRead } of boards) {
        const found = await app.keyed.neighbours({ ...row, org }, options);
        const siblings = read
          .filter((one) => !app.parent || one.org === org)
          .map((one) => one.row.title);
        const at = siblings.indexOf(row.title);
        expect(leaksIn(found, [org.slug])).toEqual([]);
        const titles = [found.previous?.title, found.next?.title];
        expect(
          isRead ? titles : titles.filter((title) => title && !siblings.includes(title)),
        ).toEqual(isRead ? [siblings[at - 1], siblings[at + 1]] : []);
        const chosen = await app.keyed.find(app.keyed.identity.toParam(row), {
          ...options,
          where: { orgId: 1 },
        });
        expect(chosen?.title).toBe(isRead && org.id === 1 ? row.title : undefined);
      }
    }

    async function checkGroups({ groups }, { cards }) {
      const textsOf = (rows) => rows.map((row) => row?.text ?? null);
      const expected = cards.map(({ row, isRead }) => (isRead ? row.text : null));
      const found = await groups.findMany(cards.map(({ row }) => CardText.toParam(row)));
      expect(textsOf(found)).toEqual(expected);
      const { rows } = await groups.list({ searchParams: {} });
      expect(new Set(textsOf(rows))).toEqual(new Set(expected.filter(Boolean)));
      expect(await groups.all()).toEqual(rows);
      for (const { row, isRead } of cards.slice(0, 4)) {
        const page = await groups.list(propsOf(`?around=${CardText.domId(row)}`), { total: true });
        expect([page.around?.text, page.total]).toEqual([
          isRead ? row.text : undefined,
          rows.length,
        ]);
        expect(leaksIn([page, await groups.neighbours(row)])).toEqual([]);
      }
    }

    async function checkWrites(app, world) {
      const versions = new Map(world.boards.map(({ row }) => [row.id, 0]));
      async function write({ title }) {
        await plain.board.updateMany({ where: { title }, data: { version: { increment: 1 } } });
      }
      for (const asked of world.boards) {
        const request = requestFor(app, asked);
        for (const [name, send] of Object.entries(WRITES)) {
          const { row, isWritten } = usesUrl(name, app) ? boardAt(app, world, asked) : asked;
          expect([name, leaksIn(await send(request, write), request.sent)]).toEqual([name, []]);
          if (isWritten) versions.set(row.id, versions.get(row.id) + 1);
        }
        for (const [name, send] of Object.entries(OWN_WRITES)) {
          expect([name, leaksIn(await send(request, asked.row).catch(refusal))]).toEqual([
            name,
            [],
          ]);
          if (asked.isWritten) versions.set(asked.row.id, versions.get(asked.row.id) + 1);
        }
        const stored = await plain.board.findMany({ orderBy: { id: "asc" } });
        expect(stored.map(({ id, version }) => [id, version])).toEqual([...versions]);
      }
    }

    /** A board moves only to an org that the viewer writes in, and never out of its scope or its finder's `where`. */
    async function checkMoves(app, { boards, orgs }) {
      for (const [at, { row, isWritten }] of boards.slice(3).entries()) {
        const { role, row: org } = orgs[(at + 1) % 3];
        const answer = await app.keyed
          .update(row, { orgId: org.id }, { params: app.outside })
          .catch(refusal);
        expect(leaksIn(answer)).toEqual([]);
        const where = { id: row.id };
        const isMoved = isWritten && role === "writer" && !app.scope && !app.outside?.tenant;
        expect((await plain.board.findUnique({ where })).orgId).toBe(isMoved ? org.id : row.orgId);
        await plain.board.update({ where, data: { orgId: row.orgId } });
      }
    }

    async function checkDeletes(app, { boards }) {
      for (const [at, { row }] of boards.entries())
        expect(leaksIn(await DELETES[at % 2](app, { id: row.id }).catch(refusal))).toEqual([]);
      const kept = boards.filter(({ isWritten }) => !isWritten).map(({ row }) => ({ id: row.id }));
      expect(await plain.board.findMany({ select: { id: true }, orderBy: { id: "asc" } })).toEqual(
        kept,
      );
    }

    /** A former URL leads a reader to today's, and tells nobody else where the board has gone. */
    async function checkRenames(app, world) {
      for (const [at, board] of world.boards.entries()) {
        if (boardAt(app, world, board) !== board) continue;
        const request = requestFor(app, board);
        const text = board.isRead ? `new-${at}` : `marker${at + 100}x`;
        const data = { slug: text, uid: text, title: text };
        const after = { ...board.row, ...data };
        if (board.isWritten) await app.keyed.update(board.row, data, { params: app.outside });
        else
          await app.paged.renamed(
            board.row,
            await plain.board.update({ where: { id: after.id }, data }),
          );
        const { path } = requestFor(app, { ...board, row: after });
        const hasMoved = path !== request.path;
        const loaded = await outcomeOf(app.paged.load(request.params).then(({ title }) => title));
        expect(loaded).toBe(board.isRead ? (hasMoved ? `307 ${path}` : text) : 404);
        expect(await proxied(request)).toBe(
          board.isRead ? (hasMoved ? `http://app.test${path}` : null) : 404,
        );
      }
    }

    test.each(Object.entries(routeShapes(ids)).map((entry, at) => [...entry, at]))(
      "a route that is %s gives the right row to the right viewer",
      async (_, shape, seed) => {
        const property = fc.asyncProperty(cases, async (drawn) => {
          const world = worldOf(drawn.tenants, drawn.rule, shape);
          await store(plain, world);
          const app = appOf(shape, drawn, world);
          for (const check of [
            checkReads,
            checkLists,
            checkUnpaged,
            checkGroups,
            checkWrites,
            checkMoves,
            checkRenames,
            checkDeletes,
          ])
            await check(app, world);
        });
        await expect(
          fc.assert(property, { seed, numRuns: isFullSweep ? 15 : 4, endOnFailure: true }),
        ).resolves.toBeUndefined();
      },
    );
  },
  { also: ["MongoDB", PRISMA_8] },
);
