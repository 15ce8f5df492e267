import { assertLike, outcomeOf } from "./outcomes.ts";
import type { Need, Suite } from "./suite.ts";
import { board, org, STRANGER, WEB } from "./tables.ts";

export function checkHistory({
  check,
  insert,
  stored,
  undoing,
  history: { orgs, boards },
}: Suite): void {
  // A rename and its former key are two writes, which only a transaction keeps together.
  const renames: Need[] = ["history.boards.findMoved", "history.boards.update", "transaction"];
  const at = (slug: string, as = boards) => outcomeOf(as.load({ ...WEB, board: slug }));
  const rename = (slug: string, tx?: unknown) => boards.update(board(5), { slug }, { tx });
  const first = "a~2Fb%20%C3%A9";

  check("each old URL redirects to today's, except for a stranger", renames, async () => {
    await rename("old");
    await rename("new");
    assertLike([await at(first), await at("old")], ["307 /org1/new", "307 /org1/new"]);
    assertLike(await at("old", boards.as(STRANGER)), 404);
  });

  check(
    "an old URL redirects after a parent's rename",
    [...renames, "history.orgs.update"],
    async () => {
      await orgs.update(org(1), { slug: "acme" });
      await rename("new");
      assertLike([await at("web"), await at(first)], ["307 /acme/web", "307 /acme/new"]);
      assertLike(await at("web", boards.as(STRANGER)), 404);
    },
  );

  check("an old URL belongs to the row that takes its name", renames, async () => {
    await rename("new");
    await insert("board", board(6));
    assertLike(await at(first), { id: 6 });
  });

  check("an old URL is a 404 after a delete", [...renames, "history.boards.delete"], async () => {
    await boards.delete(await rename("new"));
    assertLike(await at(first), 404);
    await insert("board", { ...board(5), slug: "new" });
    assertLike(await at(first), 404);
  });

  check("a rename that is undone leaves no old URL", renames, async () => {
    await undoing(async (tx) => {
      await rename("old", tx);
      await rename("new", tx);
    });
    assertLike([await at(first), await at("old")], [{ id: 5 }, 404]);
  });

  check(
    "a rename that the app reports redirects",
    ["history.boards.findMoved", "history.boards.recordRename"],
    async () => {
      const [row] = await stored("board");
      await boards.renamed({ ...row, slug: "old" }, row);
      assertLike(await at("old"), "307 /org1/web");
    },
  );
}
