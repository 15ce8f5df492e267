import { assertLike, outcomeOf } from "./outcomes.ts";
import type { Suite } from "./suite.ts";
import { STRANGER, WEB } from "./tables.ts";

export function checkReads(suite: Suite): void {
  const { check, where, orgs, boards, cards, boardPath, cardPath } = suite;

  check("a row comes with what its path needs of its parents, and no more", [], async () => {
    const card = await cards.load({ ...WEB, card: "2" });
    assertLike([card.text, cardPath(card)], ["a", "/org1/web/cards/2"]);
    assertLike(JSON.stringify(card).match(/marker|Board 1/), null);
    const board = await boards.load({ org: "org1", board: "a~2Fb%20%C3%A9" });
    assertLike(boardPath(board), "/org1/a~2Fb%20%C3%A9");
  });

  for (const [name, params] of Object.entries({
    "under another parent": { card: "6" },
    "under another grandparent": { org: "org2" },
    "that an inherited rule hides": { org: "org4", card: "8" },
    "that is missing": { card: "99" },
    "past the column's range": { card: "99999999999" },
    "under a name with a NUL": { org: "org1~00" },
  })) {
    check(`a row ${name} is a 404`, [], async () => {
      assertLike(await outcomeOf(cards.load({ ...WEB, card: "1", ...params })), 404);
    });
  }

  check("params are found under the rule, the intent and the viewer", [], async () => {
    assertLike(await orgs.findMany(["org4", "org3"]), [null, { id: 3 }]);
    assertLike(await cards.findMany(["8", "7", "junk", "1"]), [null, { id: 7 }, null, { id: 1 }]);
    assertLike(await cards.find("7", { intent: "write" }), null);
    assertLike(await cards.as(STRANGER).findMany(["8", "1"]), [{ id: 8 }, null]);
  });

  check("params are found under a caller's where", ["cards.narrowed", "equalTo"], async () => {
    assertLike(await cards.findMany(["1", "6"], where("boardId", 2)), [null, { id: 6 }]);
    assertLike(await cards.find("8", where("boardId", 4)), null);
  });

  check("a handler's row has no parents", ["cards.asSelected"], async () => {
    const handle = cards.handler((card) => Response.json(card));
    const response = await handle(new Request("http://app.test/org1/web/cards/2"));
    assertLike(await response.json(), { id: 2, board: undefined });
  });

  check("an include leaves hidden children out", ["orgsWithMembers"], async () => {
    assertLike(await suite.orgsWithMembers.find("org1"), { members: [{ userId: 1 }] });
    assertLike(await suite.orgsWithMembers.find("org3"), { members: [] });
  });

  check("an included row that is hidden is null", ["membersWithOrg"], async () => {
    const members = suite.membersWithOrg;
    const param = members.identity.toParam({ orgId: 4, userId: 2 });
    assertLike(await members.find(param), { org: null });
    assertLike(await members.as(STRANGER).find(param), { org: { slug: "org4" } });
  });
}
