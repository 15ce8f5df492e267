import { generateInto } from "../test/support/prisma-cli.ts";
import { race, range } from "./support/measure.ts";
import { typeCheckOf } from "./support/type-check.ts";

/** Thirty chains of five models, each under the one before. The first ten chains are routed. */
const nameOf = (chain, depth) => `Chain${chain}Level${depth}`;
const onClient = (chain, depth) => `chain${chain}Level${depth}`;
const each = (chains, from, make) =>
  range(chains, (chain) => range(5 - from, (at) => make(chain, from + at)).join("\n")).join("\n");

const SCHEMA = each(30, 0, (chain, depth) => {
  const parent = `parentId Int\n parent ${nameOf(chain, depth - 1)} @relation(fields: [parentId], references: [id])`;
  return `model ${nameOf(chain, depth)} {
    id Int @id
    slug String ${depth ? "" : "@unique"}
    title String
    ownerId Int
    createdAt DateTime @default(now())
    ${depth < 4 ? `children ${nameOf(chain, depth + 1)}[]` : ""}
    ${depth ? `${parent}\n@@unique([parentId, slug])` : ""}
  }`;
});

const whereOf = (depth) =>
  depth
    ? `{ slug: params.p${depth}, parent: ${whereOf(depth - 1)} }`
    : "{ slug: params.p0, ownerId: 1 }";
const START = `import { notFound } from "next/navigation";
  declare const params: { p0: string; p1: string; p2: string; p3: string; p4: string };`;

const USERS = {
  ours: `${START}
    import { route } from "to-param";
    import { resource } from "to-param/next";
    import { finders } from "to-param/prisma";
    import { byKey } from "./identities/extension";
    import * as ids from "./identities/index";
    const find = finders(client.$extends(byKey()), {
      ${each(10, 0, (chain, depth) => `${onClient(chain, depth)}: ${depth ? '"parent"' : "async () => ({ ownerId: 1 })"},`)}
    });
    ${range(10, (chain) => `const route${chain}_0 = route("/c${chain}/[p0]", ids.${nameOf(chain, 0)}.by.slug, { readable: true });`).join("\n")}
    ${each(10, 1, (chain, depth) => {
      const at = `${chain}_${depth}`;
      return `const route${at} = route${chain}_${depth - 1}.nest("/l/[p${depth}]", ids.${nameOf(chain, depth)}.by.parentId_slug);
        const row${at} = await resource(route${at}, find.${onClient(chain, depth)}()).load(params);
        route${at}.path(row${at}).concat(row${at}.title);`;
    })}`,
  theirs: `${START}
    ${each(10, 1, (chain, depth) => {
      const row = `row${chain}_${depth}`;
      return `const ${row} = (await client.${onClient(chain, depth)}.findFirst({ where: ${whereOf(depth)} })) ?? notFound();
        params.p0.concat(${row}.slug, ${row}.title);`;
    })}`,
};

export default async function* nestedTypes() {
  const checks = {};
  for (const [name, code] of Object.entries(USERS)) {
    const folder = `${import.meta.dirname}/generated/nested-${name}`;
    await generateInto(folder, "postgresql", SCHEMA, name === "ours" ? {} : { identities: false });
    checks[name] = typeCheckOf(folder, code);
  }
  yield {
    work: "Type-checking 40 nested resources of 150 models",
    beside: "the same queries by hand",
    ...(await race(checks, { rounds: 5, warmUp: 1 })),
    atMost: 3,
    isHeadline: true,
  };
}
