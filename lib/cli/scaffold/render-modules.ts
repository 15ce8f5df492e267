import { join } from "node:path";
import { pathFromFile } from "../project/files.ts";
import { urlOf, type Plan } from "./plan.ts";

export function renderModules(plan: Plan): Record<string, string> {
  return {
    // Next takes a file named route.ts for a route handler.
    "routes.ts": routes(plan),
    ...(!plan.client.hasByKey && { "db.ts": extendedClient(plan) }),
    "access.ts": access(plan),
    "resource.ts": resource(plan),
    "actions.ts": plan.editable ? updateAction(plan, plan.editable) : deleteAction(plan),
  };
}

export function importDb(plan: Plan, isType = false): string {
  const line = plan.client.hasByKey ? importClient(plan, "db") : 'import { db } from "./db";';
  return isType ? line.replace("import", "import type") : line;
}

function importClient({ client: { path, exportName }, folder }: Plan, local: string): string {
  const from = pathFromFile(join(folder, "db.ts"), path).replace(/(\/index)?\.[jt]sx?$/, "");
  const named = exportName === local ? `{ ${local} }` : `{ ${exportName} as ${local} }`;
  return `import ${exportName === "default" ? local : named} from ${JSON.stringify(from)};`;
}

function extendedClient(plan: Plan): string {
  const extension = pathFromFile(join(plan.folder, "db.ts"), join(plan.identities, "extension"));
  return `import { byKey } from ${JSON.stringify(extension)};
${importClient(plan, "client")}

// Once your own client has byKey(), import that one and delete this file.
export const db = client.$extends(byKey());
`;
}

function routes(plan: Plan): string {
  return `import { route } from "to-param";
${plan.importIdentity("routes.ts")}

export const ${plan.route} = route("${plan.path}/[id]", ${plan.identity});
`;
}

function access(plan: Plan): string {
  return `import type { Prisma } from "@prisma/client/extension";
${importDb(plan, true)}

type Where = NonNullable<Prisma.Args<typeof ${plan.delegate}, "findMany">["where"]>;
type Row = Prisma.Result<typeof ${plan.delegate}, object, "findFirstOrThrow">;

/** The rows that the current user may see, as a Prisma filter. \`{}\` shows them all to everyone. */
export async function visibleRows(): Promise<Where> {
  // This matches no row. Read your session here, and return your own filter.
  return { OR: [] };
}

/** Whether the current user may change a row that they can see. */
export async function canChange(_row: Row): Promise<boolean> {
  // This refuses everyone. Read your session here, and return your own answer.
  return false;
}
`;
}

function resource(plan: Plan): string {
  return `import { resource } from "to-param/next";
${importDb(plan)}
import { visibleRows } from "./access";
import { ${plan.route} } from "./routes";

export const ${plan.resource} = resource(${plan.route}, {
  find: async (key) => ${plan.delegate}.findByKey(key, { where: await visibleRows() }),
  findMany: async (keys) => ${plan.delegate}.findManyByKey(keys, { where: await visibleRows() }),
});
`;
}

function action(plan: Plan, imports: string, parameters: string, body: string): string {
  return `"use server";

${imports}${importDb(plan)}
import { canChange } from "./access";
import { ${plan.resource} } from "./resource";

export const ${plan.action} = ${plan.resource}.action({ authorize: canChange }, async (${parameters}) => {
${body}
});
`;
}

function updateAction(plan: Plan, field: string): string {
  const body = `  const ${field} = form.get("${field}");
  if (typeof ${field} !== "string") throw new Error("The form sent no ${field}.");
  await ${plan.delegate}.updateByKey(row, { data: { ${field} } });
  ${plan.resource}.revalidate(row);`;
  return action(plan, "", "row, form", body);
}

function deleteAction(plan: Plan): string {
  const body = `  await ${plan.delegate}.deleteByKey(row);
  ${plan.resource}.revalidate(row);
  redirect("${urlOf(plan.path)}");`;
  return action(plan, 'import { redirect } from "next/navigation";\n', "row", body);
}
