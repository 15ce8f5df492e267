import { assertLike, bareVerdictOf, verdictOf } from "./outcomes.ts";
import type { Suite } from "./suite.ts";
import { board, card, seed } from "./tables.ts";

const draft = (id: number, boardId = 1) => ({ id, boardId, text: "new" });

export function checkCreates(suite: Suite): void {
  const { check, stored, assertUnchanged, cards, cardPath } = suite;
  const under = { under: { board: board(2) } };
  const assertAdded = async (...rows: object[]) =>
    assertLike(await stored("card"), [...seed().card, ...rows]);

  for (const member of ["create", "upsert"] as const) {
    const [one, many] = [`cards.${member}`, `cards.${member}Many`] as const;
    const [save, saveMany] = [cards[member], cards[`${member}Many`]];

    check(`${member} gives the new row, under its parent`, [one], async () => {
      assertLike(cardPath(await save(draft(10))), "/org1/web/cards/10");
      assertLike(cardPath(await save({ id: 11, text: "new" }, under)), "/org2/web/cards/11");
      await assertAdded(draft(10), draft(11, 2));
    });

    check(`${member} refuses a row outside the rule, or against its parent`, [one], async () => {
      for (const boardId of [3, 4, 99])
        assertLike(await verdictOf(save(draft(10, boardId))), "invalid boardId");
      assertLike(await verdictOf(save(draft(10), under)), "invalid boardId");
      await assertUnchanged();
    });

    check(`${member} says that a hidden row's key is taken`, [one], async () => {
      assertLike(await verdictOf(save(draft(8))), "taken id");
      await assertUnchanged();
    });

    check(`${member} joins the caller's transaction`, [one, "transaction"], async () => {
      await suite.undoing((tx) => save(draft(10), { tx }));
      await assertUnchanged();
    });

    check(`${member}Many counts the new rows, under their parent`, [many], async () => {
      const rows = [10, 11].map((id) => ({ id, text: "new" }));
      assertLike(await saveMany(rows, under), { count: 2 });
      await assertAdded(draft(10, 2), draft(11, 2));
    });

    check(`${member}Many writes no row if one is refused, and says which`, [many], async () => {
      const verdictWith = (row: object) => verdictOf(saveMany([draft(10), row, draft(12)]));
      assertLike(await verdictWith(draft(11, 3)), "invalid boardId at 1");
      assertLike(await verdictWith(draft(8)), "taken id at 1");
      const repeated = member === "create" ? "taken" : "invalid";
      assertLike(await bareVerdictOf(saveMany([draft(10), draft(10)])), repeated);
      await assertUnchanged();
    });

    check(`${member}Many joins the caller's transaction`, [many, "transaction"], async () => {
      await suite.undoing((tx) => saveMany([draft(10), draft(11)], { tx }));
      await assertUnchanged();
    });
  }

  check("upsert changes a stored row, unless it is only read", ["cards.upsert"], async () => {
    assertLike(await verdictOf(cards.upsert(draft(7, 3))), "not-found");
    await assertUnchanged();
    assertLike(await cards.upsert(draft(1)), draft(1));
    assertLike(await stored("card"), [draft(1), ...seed().card.slice(1)]);
  });

  check(
    "upsertMany changes and creates rows together, or not at all",
    ["cards.upsertMany", "transaction"],
    async () => {
      const rows = [draft(1), draft(2), card(3), draft(10)];
      assertLike(await verdictOf(cards.upsertMany([...rows, draft(7, 3)])), "not-found at 4");
      await assertUnchanged();
      // Card 3 already has its values, so it is not counted.
      assertLike(await cards.upsertMany(rows), { count: 3 });
      assertLike(await stored("card"), [draft(1), draft(2), ...seed().card.slice(2), draft(10)]);
    },
  );
}
