import type { Awaitable } from "../core/awaitable.ts";
import { findersOver } from "../engine/finders.ts";
import type { TableSettings } from "../store/table/table.ts";
import { prisma8 } from "./store/store.ts";
import type {
  ContractFindersOptions,
  ContractRules,
  Finders,
  SoundRules,
} from "./types/finder-types.ts";
import type { ClientOfContract, ModelsIn } from "./types/model-types.ts";

/**
 * One rule for each model, and from those a finder for each. A model that isn't listed has none.
 * `db` is what `postgres()` gave, or a function that gives such a client for the current request.
 *
 * @example
 * ```ts
 * import { finders } from "to-param/prisma-8";
 * import { db } from "@/lib/db";
 * import { projectRoute } from "@/lib/routes";
 * import { currentUser } from "@/lib/session";
 *
 * const find = finders(db, {
 *   org: ({ viewer }) => (org) => org.members.some({ userId: viewer.id }),
 *   project: "org", // seen when its org is seen
 * }, { viewer: currentUser });
 * const projects = resource(projectRoute, find.project());
 * ```
 */
export function finders<
  Db extends ClientOfContract,
  const Rules extends ContractRules<ModelsIn<Db>, Viewer>,
  Viewer = undefined,
>(
  db: Db | ((context: { readonly viewer: NoInfer<Viewer> }) => Awaitable<Db>),
  rules: SoundRules<ModelsIn<Db>, Rules>,
  options?: ContractFindersOptions<ModelsIn<Db>, Viewer>,
): Finders<Db, Rules, Viewer>;
export function finders(db: unknown, rules: unknown, options?: object): object {
  const { attributes }: Pick<TableSettings, "attributes"> = options ?? {};
  return findersOver(prisma8(attributes), db, rules, options);
}
