import { around, route } from "to-param";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { follow, propsOf } from "./support/requests.ts";
import { LIMITED, onEachDatabase } from "./support/suite.ts";

// Every hidden value has "777" in it: each id, and each note. Notes and titles tie.
const BOARDS = [3, 1, 4, 7, 5, 2, 6].map((number, at) => ({
  id: 777_000 + number,
  orgId: 1,
  slug: `b${at}`,
  uid: `u${at}`,
  title: `t${at % 2}`,
  note: `n777${number % 3}`,
}));
const sorts = { note: { note: "desc" }, title: { title: "asc" } };
const uidsOf = ({ rows }) => rows.map(({ uid }) => uid);

/** The rows of all pages, which must be the same forwards and backwards, and every link between them. */
async function walk(list, start, options) {
  const open = (link) => list.list(propsOf(link), { take: 2, ...options });
  const first = await open(start);
  const forwards = [first, ...(await follow(open, first, "next"))];
  const last = forwards.at(-1);
  const backwards = [...(await follow(open, last, "previous")).reverse(), last];
  const rows = forwards.flatMap((page) => page.rows);
  // As text, since a `result` extension's rows are proxies.
  expect(JSON.stringify(backwards.flatMap((page) => page.rows))).toBe(JSON.stringify(rows));
  const links = [...forwards, ...backwards].flatMap(({ links }) => [links.next, links.previous]);
  return { rows, links: links.join(" ") };
}

onEachDatabase(
  ({ db, plain, byKey, connect, ids: { Board, Project } }) => {
    const boardsOf = (options, client = db) =>
      resource(
        route("/[uid]", Board.by.uid),
        finders(client, { board: () => ({}) }).board({ sorts, ...options }),
      );
    beforeEach(async () => {
      await plain.org.create({ data: { id: 1, slug: "acme" } });
      await plain.board.createMany({ data: BOARDS });
    });

    test.each([
      ["note", { omit: { note: true, id: true } }, {}],
      ["note", { select: { title: true } }, {}],
      ["note", {}, { select: { title: true } }],
      ["title", { omit: { id: true } }, {}],
    ])(
      "a list by %s with %j and %j pages, and spells nothing hidden",
      async (sort, finder, call) => {
        const hidden = await walk(boardsOf(finder), `?sort=${sort}`, call);
        expect(uidsOf(hidden)).toEqual(uidsOf({ rows: await boardsOf().all({ sort }) }));
        expect(hidden.links).not.toContain("777");
      },
    );

    test("nor what the client omits or masks", async () => {
      const omitting = connect({ omit: { board: { note: true } } }).$extends(byKey());
      onTestFinished(() => omitting.$disconnect());
      const note = { needs: { note: true }, compute: () => "***" };
      const masking = db.$extends({ result: { board: { note } } });
      for (const client of [omitting, masking]) {
        const hidden = await walk(boardsOf({}, client), "");
        expect(uidsOf(hidden)).toEqual(uidsOf({ rows: await boardsOf().all() }));
        expect(hidden.links).not.toContain("n777");
      }
    });

    test("rows whose only shown key is null are told apart", async () => {
      await plain.project.createMany({
        data: BOARDS.map(({ id, slug }, at) => ({
          id,
          orgId: 1,
          slug,
          name: at === 2 ? "x" : null,
        })),
      });
      const finder = finders(db, { project: () => ({}) }).project({ select: { slug: true } });
      const { rows, links } = await walk(resource(Project.by.name, finder), "");
      expect(rows.map(({ slug }) => slug)).toEqual(["b1", "b5", "b0", "b2", "b4", "b6", "b3"]);
      expect(links).not.toContain("777");
    });

    test("a cursor that spells a hidden value opens after its row, whatever value it guesses", async () => {
      const open = (finder, link) => boardsOf(finder).list(propsOf(link), { take: 2 });
      const { next } = (await open({}, "")).links;
      expect(next).toContain("n7772_777002");
      const second = uidsOf(await open({}, next));
      for (const hiding of [{ omit: { note: true } }, { select: { title: true } }]) {
        const first = uidsOf(await open(hiding, ""));
        for (const guess of ["n7772", "a", "n7771", "z"]) {
          const forged = next.replace("n7772", guess);
          expect(uidsOf(await open(hiding, forged))).toEqual(second);
          for (const id of ["1", "999999"])
            expect(uidsOf(await open(hiding, forged.replace("777002", id)))).toEqual(first);
        }
      }
    });

    test("a cursor that names no row of the list gives the first page", async () => {
      const boards = boardsOf({ select: { title: true }, where: { uid: { not: "u0" } } });
      const first = uidsOf(await boards.list(propsOf(""), { take: 2 }));
      for (const cursor of ["~key--u0", "~key--u1--1", `~key--u1--${"9".repeat(400)}`, "~key--"])
        expect(uidsOf(await boards.list(propsOf(`?after=${cursor}`), { take: 2 }))).toEqual(first);
    });

    test("around names a row by the key that it shows", async () => {
      const boards = boardsOf({ omit: { id: true } });
      const row = await boards.find("u3");
      const link = around(Board.by.uid, row);
      expect(link).toEqual({ query: { around: "board--uid--u3" }, hash: "board_u3" });
      const page = await boards.list(propsOf(link.query), { take: 2 });
      expect(page.around).toEqual(row);
      expect(JSON.stringify(page.links)).not.toMatch(/777|around/);
      const otherKey = await boards.list(propsOf({ around: "board--slug--u3" }));
      expect(otherKey.around).toBeNull();
    });
  },
  { also: LIMITED },
);
