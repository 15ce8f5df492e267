import type { Fields } from "../../core/fields.ts";
import { assertLike, bareVerdictOf, verdictOf } from "./outcomes.ts";
import type { Suite } from "./suite.ts";
import { board, card } from "./tables.ts";

/** A Standard Schema that takes any input. */
const input = {
  "~standard": { version: 1, vendor: "to-param", validate: (value: unknown) => ({ value }) },
};

const race = async (write: () => Promise<unknown>) =>
  (await Promise.all([write(), write()].map(bareVerdictOf))).sort();

export function checkWrites(suite: Suite): void {
  const { check, where, stored, insert, assertUnchanged, boards, cards, boardPath } = suite;

  check("an update gives the row, ready for its path", ["boards.update"], async () => {
    assertLike(boardPath(await boards.update(board(1), { slug: "site" })), "/org1/site");
    assertLike(await boards.update(board(5), {}), { title: "Board 5" });
  });

  check(
    "a row moves to a parent that the viewer writes in",
    ["boards.update", "transaction"],
    async () => {
      const data = { orgId: 2, slug: "site" };
      assertLike(boardPath(await boards.update(board(1), data)), "/org2/site");
      assertLike((await stored("board"))[0], data);
    },
  );

  for (const [name, id, data, verdict] of [
    ["an update of a row that is only read", 3, { title: "x" }, "not-found"],
    ["an update of a hidden row", 4, { title: "x" }, "not-found"],
    ["a move to an org that is only read", 5, { orgId: 3 }, "invalid orgId"],
    ["a move to a hidden org, where its slug is taken,", 1, { orgId: 4 }, "invalid orgId"],
  ] as const) {
    check(`${name} is refused`, ["boards.update"], async () => {
      assertLike(await verdictOf(boards.update(board(id), data)), verdict);
      await assertUnchanged();
    });
  }

  check("a delete is under the rule", ["boards.delete"], async () => {
    assertLike(await verdictOf(boards.delete(board(3))), "not-found");
    await assertUnchanged();
    await boards.delete(board(5));
    assertLike(await stored("board"), [1, 2, 3, 4].map(board));
  });

  check("a delete is under its where", ["boards.delete", "equalTo"], async () => {
    assertLike(await bareVerdictOf(boards.delete(board(5), where("version", 1))), "stale");
    await assertUnchanged();
  });

  check("of two edits of one version, one wins", ["boards.update", "equalTo"], async () => {
    for (let version = 0; version < 10; version++) {
      const edit = () =>
        boards.update(board(1), { version: version + 1 }, where("version", version));
      assertLike(await race(edit), ["ok", "stale"]);
    }
  });

  check("of two deletes, one wins", ["cards.delete"], async () => {
    for (let id = 1; id <= 5; id++)
      assertLike(await race(() => cards.delete(card(id))), ["not-found", "ok"]);
  });

  check(
    "a write joins the caller's transaction",
    ["boards.update", "boards.delete", "transaction"],
    async () => {
      await suite.undoing(async (tx) => {
        await boards.update(board(1), { title: "x" }, { tx });
        await boards.delete(board(5), { tx });
      });
      await assertUnchanged();
    },
  );

  for (const [name, need, write] of [
    ["an update", "boards.update", (row: Fields, data: Fields) => boards.update(row, data)],
    ["the app's own insert", "boards.explain", () => insert("board", board(6))],
  ] as const) {
    check(`a taken key marks its field, after ${name}`, [need], async () => {
      const send = boards.mutation({ authorize: () => true, input }, write);
      assertLike(await send(boards.identity.toParam(board(1)), { slug: "a/b é" }), {
        reason: "taken",
        errors: { slug: ["This is already taken."] },
      });
      await assertUnchanged();
    });
  }

  check("can and canEach answer by the rule for writes", ["cards.canEach"], async () => {
    for (const operation of ["update", "delete"]) {
      const rows = [7, 1, 8, 99, 6].map(card);
      assertLike(await cards.canEach(operation, rows), [false, true, false, false, true]);
      assertLike(await cards.can(operation, card(1)), true);
      assertLike(await cards.can(operation, card(7)), false);
    }
  });
}
