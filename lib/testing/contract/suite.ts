import type { Fields } from "../../core/fields.ts";
import type { AnyIdentity } from "../../core/identity-types.ts";
import { untyped } from "../../core/identity.ts";
import type { Finder, Lookups } from "../../finder/finder-types.ts";
import type { AnyRoute } from "../../routes/route-types.ts";
import { route, untypedRoute } from "../../routes/route.ts";
import type { ContractTest, FinderContract, ContractTable } from "./contract-types.ts";
import { assertLike } from "./outcomes.ts";
import { seed } from "./tables.ts";

export interface ContractPage {
  readonly rows: Fields[];
  readonly around: Fields | null;
  readonly total?: number;
  readonly links: Readonly<Record<"next" | "previous", string | null>>;
}

type AsyncMethod<Result> = (...args: unknown[]) => Promise<Result>;

/** A resource, as code that knows no model sees it. */
interface ContractResource
  extends
    Record<"load" | "update" | "create" | "upsert" | "neighbours", AsyncMethod<Fields>>,
    Record<
      "find" | "findMany" | "all" | "delete" | "renamed" | "can" | "canEach",
      AsyncMethod<unknown>
    >,
    Record<`${"create" | "upsert" | "update" | "delete"}Many`, AsyncMethod<unknown>> {
  readonly identity: { toParam(row: Fields): string };
  list: AsyncMethod<ContractPage>;
  as(viewer: unknown): ContractResource;
  handler(handle: (row: Fields) => Response): (request: Request) => Promise<Response>;
  mutation(options: Fields, run: (row: Fields, data: Fields) => unknown): AsyncMethod<unknown>;
}

type Name =
  | "orgs"
  | "boards"
  | "cards"
  | "orgsWithMembers"
  | "membersWithOrg"
  | "texts"
  | `history.${"orgs" | "boards"}`;

/** What a case can't run without: an optional input, or a member of a finder. */
export type Need = keyof FinderContract | `${Name}.${keyof Lookups}`;

type Opening = readonly [target?: AnyRoute | AnyIdentity, finder?: Finder];

export type Suite = ReturnType<typeof suiteOf>;

/** Makes resources of the finders, and gives what the cases are written with. */
export function suiteOf(test: ContractTest, contract: FinderContract) {
  const { orgs, boards, cards, history, clear, insert, read } = contract;
  for (const name of ["resource", "orgs", "boards", "cards", "clear", "insert", "read"] as const) {
    if (!contract[name])
      throw new TypeError(`finderContract: \`${name}\` is missing. See docs/finders.md.`);
  }
  const orgRoute = untypedRoute(route("/[org]", orgs[0], { readable: true }));
  const boardRoute = orgRoute.nest("/[board]", boards[0], {
    through: "org",
    fields: { orgId: "id" },
  });
  const cardRoute = boardRoute.nest("/cards/[card]", cards[0], { through: "board" });

  const opened = new Map<string, Lookups>();
  /** A case names the optional inputs that it needs, so it never meets a resource that is not there. */
  function open(name: Name, [target, finder]: Opening = []) {
    const watched = finder && {
      viewer: finder.viewer,
      open(given: Parameters<Finder["open"]>[0]) {
        const lookups = finder.open(given);
        opened.set(name, lookups);
        return lookups;
      },
    };
    return (watched && contract.resource(target as never, watched as never)) as ContractResource;
  }

  function has(need: Need): boolean {
    if (need === "boards.explain" && contract.explainsTaken) return true;
    const [, name, member] = /^(.*)\.(\w+)$/.exec(need) ?? [];
    const value: unknown = name
      ? opened.get(name)?.[member as keyof Lookups]
      : contract[need as keyof FinderContract];
    return Array.isArray(value) ? value.length > 0 : Boolean(value);
  }

  const stored = async (table: ContractTable) =>
    [...((await read(table)) as Fields[])].sort((a, b) => Number(a.id) - Number(b.id));

  return {
    boardPath: (row: unknown) => boardRoute.path(row),
    cardPath: (row: unknown) => cardRoute.path(row),
    orgs: open("orgs", [orgRoute, orgs[1]]),
    boards: open("boards", [boardRoute, boards[1]]),
    cards: open("cards", [cardRoute, cards[1]]),
    orgsWithMembers: open("orgsWithMembers", contract.orgsWithMembers),
    membersWithOrg: open("membersWithOrg", contract.membersWithOrg),
    texts: open("texts", contract.texts),
    history: {
      orgs: open("history.orgs", [orgRoute, history?.orgs]),
      boards: open("history.boards", [boardRoute, history?.boards]),
    },
    aroundCard: (id: number) => `around=${untyped(cards[0]).domId({ id })}`,
    insert,
    stored,
    where: (field: string, value: string | number) => ({ where: contract.equalTo?.(field, value) }),

    /** Declares a case, which starts from the same rows as every other. */
    check(this: void, name: string, needs: Need[], run: () => Promise<void>): void {
      async function seeded() {
        await clear();
        for (const [table, rows] of Object.entries(seed()))
          for (const row of rows) await insert(table as ContractTable, row);
        await run();
      }
      const lacking = needs.filter((need) => !has(need));
      if (lacking.length) test.skip(`${name} (needs ${lacking.join(", ")})`, seeded);
      else test(name, seeded);
    },

    /** Runs work in a transaction that is then undone. */
    async undoing(this: void, work: (tx: unknown) => Promise<unknown>): Promise<void> {
      const undo = new Error("Undo it.");
      try {
        await contract.transaction?.(async (tx) => {
          await work(tx);
          throw undo;
        });
      } catch (error) {
        if (error instanceof Error && error.message.includes(undo.message)) return;
        throw error;
      }
      throw new Error("finderContract: `transaction` must throw what its work throws.");
    },

    async assertUnchanged(this: void): Promise<void> {
      for (const table of ["board", "card"] as const)
        assertLike(await stored(table), seed()[table]);
    },
  };
}

/** A list page's props, from one of its links. */
export const propsOfLink = (link: string, params: Fields = {}) => ({
  params,
  searchParams: new URLSearchParams(link),
});
