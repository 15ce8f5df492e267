import type { Fields } from "../../core/fields.ts";
import { assertLike, idsOf, outcomeOf } from "./outcomes.ts";
import { propsOfLink, type ContractPage, type Suite } from "./suite.ts";
import { card, WEB } from "./tables.ts";

export function checkLists({ check, where, cards, cardPath, aroundCard }: Suite): void {
  const open = (link: string, take = 2) => cards.list(propsOfLink(link, WEB), { take });

  /** A page and those that its links lead to. It stops at ten, in case they go round in a circle. */
  async function follow(
    page: ContractPage,
    side: "next" | "previous",
    left = 9,
  ): Promise<ContractPage[]> {
    const link = page.links[side];
    return [page, ...(link && left ? await follow(await open(link), side, left - 1) : [])];
  }

  check(
    "each row comes once in a sorted list, both ways",
    ["cards.list", "cards.sorts"],
    async () => {
      const first = await open("sort=text");
      const pages = await follow(first, "next");
      const rows = pages.flatMap((page) => page.rows);
      assertLike(rows.map(({ text }) => text).join(""), "cbbba");
      assertLike([pages.length, new Set(idsOf({ rows })).size], [3, 5]);
      const back = await follow(pages.at(-1) ?? first, "previous");
      assertLike(back.map(idsOf).reverse(), pages.map(idsOf));
      assertLike(cardPath(rows[0]), "/org1/web/cards/4");
    },
  );

  for (const query of ["after=junk", "before=a~00_1", "sort=nope&after=1"]) {
    check(`${query} gives the first page`, ["cards.list"], async () => {
      assertLike(idsOf(await open(query)), [1, 2]);
    });
  }

  check(
    "a list is under the page's parents, and a hidden one is a 404",
    ["cards.list"],
    async () => {
      const under = (params: Fields) => outcomeOf(cards.list(propsOfLink("", params)).then(idsOf));
      assertLike(await under({ org: "org2" }), [6]);
      assertLike(await under({}), [1, 2, 3, 4, 5, 6, 7]);
      assertLike(await under({ org: "org4" }), 404);
      assertLike(await under({ org: "org1", board: "none" }), 404);
    },
  );

  check("a list takes a caller's where", ["cards.list", "equalTo"], async () => {
    assertLike(await cards.all(where("text", "z")), [{ id: 6 }, { id: 7 }]);
  });

  check("a total counts the visible rows of all pages", ["cards.list", "total"], async () => {
    const options = { take: 2, total: true };
    const first = await cards.list(propsOfLink("", WEB), options);
    const second = await cards.list(propsOfLink(first.links.next ?? "", WEB), options);
    const everywhere = await cards.list(propsOfLink(""), options);
    assertLike([first.total, second.total, everywhere.total], [5, 5, 7]);
  });

  check(
    "a list opens around a row, unless it lacks that row",
    ["cards.list", "around"],
    async () => {
      const page = await open(aroundCard(4), 3);
      assertLike([idsOf(page), page.around, page.links.next], [[3, 4, 5], { id: 4 }, null]);
      assertLike(idsOf(await open(page.links.previous ?? "", 3)), [1, 2]);
      for (const id of [6, 8, 99])
        assertLike(await open(aroundCard(id)), { rows: [{ id: 1 }, { id: 2 }], around: null });
    },
  );

  check("a row's neighbours are under its own parents", ["cards.neighbours"], async () => {
    const beside = async (id: number) => cards.neighbours(await cards.find(`${id}`));
    assertLike(await beside(1), { previous: null, next: card(2) });
    assertLike(await beside(5), { previous: card(4), next: null });
    assertLike(await beside(7), { previous: null, next: null });
  });

  check("a row's neighbours follow the sort", ["cards.neighbours", "cards.sorts"], async () => {
    const beside = await cards.neighbours(await cards.find("2"), { sort: "text" });
    assertLike(beside, { previous: { text: "b" }, next: null });
  });
}
