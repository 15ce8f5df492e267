import { Prisma } from "@prisma/client/extension";
import { readReplicas } from "@prisma/extension-read-replicas";

// Extensions as apps write them, for the model Item. The user belongs to tenant 1.

const isOwn = (row) => row.tenant === 1;
const isLive = (row) => row.deletedAt === null;
export const DELETED_AT = new Date("2024-01-01");

/** Prisma's pattern: each operation runs in a transaction of its own, after the policy's setting. */
export function rowLevelSecurity(client, { provider }) {
  const setting =
    provider === "postgresql"
      ? "SELECT set_config('app.tenant', '1', true), set_config('role', 'pg_database_owner', true)"
      : "SELECT 1";
  async function $allOperations({ args, query }) {
    const [, result] = await client.$transaction([client.$queryRawUnsafe(setting), query(args)]);
    return result;
  }
  return client.$extends({ query: { item: { $allOperations } } });
}

/** The tests' own user is a superuser, whom no policy binds. The extension switches to this role. */
export const POLICY = [
  'ALTER TABLE "Item" ENABLE ROW LEVEL SECURITY',
  'GRANT ALL ON "Item" TO pg_database_owner',
  'DROP POLICY IF EXISTS own ON "Item"',
  `CREATE POLICY own ON "Item" USING (tenant = current_setting('app.tenant')::int)`,
];

function filtering(merge) {
  const $allOperations = ({ operation, args, query }) =>
    query(operation === "create" ? args : { ...args, where: merge(args.where, operation) });
  return (client) => client.$extends({ query: { item: { $allOperations } } });
}

function softDeleteByQuery(client) {
  const live = filtering((where) => ({ ...where, deletedAt: null }))(client);
  const data = { deletedAt: DELETED_AT };
  return live.$extends({
    query: {
      item: {
        delete: ({ args }) => live.item.update({ ...args, data }),
        deleteMany: ({ args }) => live.item.updateMany({ ...args, data }),
      },
    },
  });
}

function softDeleteByModel(client) {
  const live = (operation) =>
    async function (args) {
      const { $parent } = Prisma.getExtensionContext(this);
      return $parent.item[operation]({ ...args, where: { ...args.where, deletedAt: null } });
    };
  const deleting = (operation) =>
    async function (args) {
      return this[operation]({ ...args, data: { deletedAt: DELETED_AT } });
    };
  const filtered = ["findFirst", "findFirstOrThrow", "findMany", "update", "updateMany", "upsert"];
  const item = {
    ...Object.fromEntries(filtered.map((operation) => [operation, live(operation)])),
    delete: deleting("update"),
    deleteMany: deleting("updateMany"),
  };
  return client.$extends({ model: { item } });
}

const wrapped = (where, operation) =>
  ["update", "upsert", "delete"].includes(operation)
    ? // These need their selector on top.
      { ...where, AND: [where.AND ?? [], { tenant: 1 }].flat() }
    : { AND: [where, { tenant: 1 }] };

const result = {
  item: {
    n: { needs: { n: true }, compute: ({ n }) => String(n) },
    // Every row shows the same code, so it can't be matched by what it shows.
    code: { needs: { code: true }, compute: ({ code }) => code.slice(0, 1) },
  },
};

/**
 * `sees` says which rows exist for the client, and `shows` how it returns one. `splits` lists the
 * operations that the extension moves out of a transaction.
 */
export const stacks = ({ provider }) => [
  {
    name: "row-level security",
    extend: rowLevelSecurity,
    sees: provider === "postgresql" ? isOwn : undefined,
    splits: ["update", "delete", "create"],
  },
  {
    name: "a stale replica",
    extend: (client, { replica }) => client.$extends(readReplicas({ replicas: [replica] })),
    readsReplica: true,
  },
  {
    name: "soft delete by a query extension",
    extend: softDeleteByQuery,
    sees: isLive,
    isSoft: true,
    splits: ["delete"],
  },
  {
    name: "soft delete by a model extension",
    extend: softDeleteByModel,
    sees: isLive,
    isSoft: true,
  },
  {
    name: "a tenant that is spread",
    extend: filtering((where) => ({ ...where, tenant: 1 })),
    sees: isOwn,
  },
  { name: "a tenant that wraps", extend: filtering(wrapped), sees: isOwn },
  {
    name: "a tenant that sets AND",
    extend: filtering((where) => ({ ...where, AND: [{ tenant: 1 }] })),
    sees: isOwn,
  },
  {
    name: "a tenant that sets OR",
    extend: filtering((where) => ({ ...where, OR: [{ tenant: 1 }] })),
    sees: isOwn,
  },
  {
    name: "a tenant that sets OR, over a filter that sets AND",
    extend: (client) =>
      filtering((where) => ({ ...where, OR: [{ tenant: 1 }] }))(
        filtering((where) => ({ ...where, AND: [{ deletedAt: null }] }))(client),
      ),
    sees: (row) => isOwn(row) && isLive(row),
  },
  {
    name: "computed key fields",
    extend: (client) => client.$extends({ result }),
    shows: (row) => ({ ...row, n: String(row.n), code: row.code.slice(0, 1) }),
  },
];
