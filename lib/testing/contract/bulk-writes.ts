import { assertLike, verdictOf } from "./outcomes.ts";
import type { Suite } from "./suite.ts";
import { card, seed } from "./tables.ts";

export function bulkWrites(suite: Suite): void {
  const { check, where, stored, assertUnchanged, cards } = suite;
  // The viewer writes cards 1 and 6, reads 7, and can't see 8. There is no card 99.
  const rows = [1, 6, 7, 8, 99].map(card);

  for (const [member, write, changed] of [
    [
      "updateMany",
      (options?: object) => cards.updateMany(rows, { text: "x" }, options),
      (row: object) => [{ ...row, text: "x" }],
    ],
    ["deleteMany", (options?: object) => cards.deleteMany(rows, options), () => []],
  ] as const) {
    const need = `cards.${member}` as const;
    async function assertWrites(ids: number[], options?: object) {
      assertLike(await write(options), { count: ids.length });
      const after = seed().card.flatMap((row) => (ids.includes(row.id) ? changed(row) : [row]));
      assertLike(await stored("card"), after);
    }

    check(`${member} writes only what the rule allows`, [need], () => assertWrites([1, 6]));

    check(`${member} skips rows outside its where`, [need, "equalTo"], () =>
      assertWrites([6], where("text", "z")),
    );

    check(`${member} joins the caller's transaction`, [need, "transaction"], async () => {
      await suite.undoing((tx) => write({ tx }));
      await assertUnchanged();
    });
  }

  check("updateMany moves no row out of the rule", ["cards.updateMany"], async () => {
    for (const boardId of [3, 4])
      assertLike(await verdictOf(cards.updateMany(rows, { boardId })), "invalid boardId");
    await assertUnchanged();
  });
}
