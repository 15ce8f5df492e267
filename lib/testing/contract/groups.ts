import { assertLike } from "./outcomes.ts";
import { propsOfLink, type Suite } from "./suite.ts";
import { STRANGER } from "./tables.ts";

const group = (text: string, count: number) => ({ text, count });

// Of the three cards with the text "z", user 1 sees two and the stranger one.
export function checkGroups({ check, where, texts }: Suite): void {
  check("a group counts only visible rows, and is missing without any", ["texts"], async () => {
    assertLike(await texts.find("z"), group("z", 2));
    assertLike(await texts.findMany(["none", "b"]), [null, group("b", 3)]);
    assertLike(await texts.as(STRANGER).findMany(["z", "b"]), [group("z", 1), null]);
  });

  check("a list of groups has pages, and counts only visible rows", ["texts.list"], async () => {
    const first = await texts.list(propsOfLink(""), { take: 3 });
    assertLike(first.rows, [group("a", 1), group("b", 3), group("c", 1)]);
    const last = await texts.list(propsOfLink(first.links.next ?? ""), { take: 3 });
    assertLike(last, { rows: [group("z", 2)], links: { next: null } });
    assertLike(await texts.as(STRANGER).all(), [group("z", 1)]);
  });

  check("a caller's where narrows what a group counts", ["texts.narrowed", "equalTo"], async () => {
    assertLike(await texts.find("z", where("boardId", 2)), group("z", 1));
    assertLike(await texts.find("z", where("boardId", 4)), null);
  });

  check("a group has neighbours", ["texts.neighbours"], async () => {
    const beside = await texts.neighbours(group("c", 1));
    assertLike(beside, { previous: group("b", 3), next: group("z", 2) });
  });
}
