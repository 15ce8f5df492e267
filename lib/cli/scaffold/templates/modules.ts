import { join } from "node:path";
import { present } from "../../../core/errors.ts";
import type { Blueprint } from "../blueprint.ts";
import { identityCode } from "../keys.ts";
import type { Names } from "../names.ts";
import { importsFor, lines, typeOnly } from "./imports.ts";

/** The parent, if it has no scaffold of its own and so is declared in this one. */
function declaredParent({ parent, schema }: Blueprint) {
  if (!parent || !("key" in parent.source)) return undefined;
  const { names, path, source } = parent;
  const model = present(schema.models[names.model]);
  return { names, path, identity: identityCode(names.identity, model, source.key) };
}

export function extendedClient(blueprint: Blueprint): string {
  const imports = importsFor(blueprint, "db.ts");
  return `${imports.named(["byKey"], join(blueprint.identities, "extension"))}
${imports.client("client")}

// Once your own client has byKey(), import that one and delete this file.
export const db = client.$extends(byKey());
`;
}

export function routesModule(blueprint: Blueprint): string {
  const { names, parent, ownPath, reserved } = blueprint;
  const imports = importsFor(blueprint, "routes.ts");
  const declared = declaredParent(blueprint);
  const identity = identityCode(names.identity, blueprint.model, blueprint.key);
  const pattern = `"${blueprint.ownRecordPath}"`;
  const options = [
    !parent && "readable: true",
    parent?.isOneOfSeveral && `through: "${parent.relation}"`,
    reserved.length > 0 && `reserved: [${reserved.map((word) => JSON.stringify(word)).join(", ")}]`,
  ].filter(Boolean);
  const given = [pattern, identity, ...(options.length ? [`{ ${options.join(", ")} }`] : [])].join(
    ", ",
  );
  return lines(
    (!parent || declared !== undefined) && 'import { route } from "to-param";',
    imports.identities(...(declared ? [declared.names, names] : [names])),
    parent && !declared && imports.parent("routes", parent.names.route),
    "",
    declared &&
      `export const ${declared.names.route} = route("${declared.path}", ${declared.identity}, { readable: true });`,
    parent
      ? `export const ${names.indexRoute} = ${parent.names.route}.child("${ownPath}");
export const ${names.route} = ${parent.names.route}.nest(${given});`
      : `export const ${names.route} = route(${given});`,
    parent &&
      blueprint.hasCreate &&
      `export const ${names.newRoute} = ${names.indexRoute}.child("/new");`,
    blueprint.hasEdit && `export const ${names.editRoute} = ${names.route}.child("/edit");`,
    "",
  );
}

/** The models whose rule starts closed in this scaffold. */
function closedModels(blueprint: Blueprint): Names[] {
  const { names, parent, references } = blueprint;
  const root = parent ? declaredParent(blueprint)?.names : names;
  const inherited = parent && "ruled" in parent.source ? parent.source.ruled : [];
  const others = references
    .map((reference) => reference.names)
    .filter(({ onClient }) => onClient !== names.onClient && !inherited.includes(onClient));
  return [...new Map([...(root ? [root] : []), ...others].map((one) => [one.model, one])).values()];
}

export function accessModule(blueprint: Blueprint): string {
  const { names, parent } = blueprint;
  const imports = importsFor(blueprint, "access.ts");
  const inherits = parent && !declaredParent(blueprint);
  const closed = closedModels(blueprint);
  const rowType = (name: string, of: Names) =>
    `type ${name} = Awaited<ReturnType<typeof ${of.resource}.load>>;`;
  const rules = [
    ...(inherits ? ["...parentRules"] : []),
    ...closed.map((one) => `${one.onClient}: visible${one.pascal}Rows`),
    ...(parent ? [`${names.onClient}: "${parent.relation}"`] : []),
  ];
  return lines(
    inherits && imports.parent("access", "rules as parentRules"),
    parent &&
      blueprint.hasCreate &&
      inherits &&
      typeOnly(imports.parent("resource", parent.names.resource)),
    typeOnly(
      imports.own(
        "resource",
        !inherits && blueprint.hasCreate && parent?.names.resource,
        names.resource,
      ),
    ),
    "",
    parent && blueprint.hasCreate && rowType("Parent", parent.names),
    `export ${rowType("Row", names)}`,
    "",
    ...closed.map(closedRule),
    parent && `/** Whoever may see ${article(parent.names.label)} may see its ${names.labels}. */`,
    `export const rules = { ${rules.join(", ")} } as const;
`,
    blueprint.hasCreate &&
      `/** Whether the current user may add ${article(names.label)}. */
export async function canCreate(${parent ? "_parent: Parent" : ""}): Promise<boolean> {
  // This refuses everyone. Read your session here, and return your own answer.
  return false;
}
`,
    `/** Whether the current user may edit or delete ${article(names.label)} that they can see. */
export async function canChange(_row: Row): Promise<boolean> {
  // This refuses everyone. Read your session here, and return your own answer.
  return false;
}
`,
  );
}

function closedRule({ labels, pascal }: Names): string {
  return `/** The ${labels} that the current user may see, as a Prisma filter. \`{}\` shows all to everyone. */
async function visible${pascal}Rows() {
  // Null matches no row. Read your session here, and return your own filter.
  return null;
}
`;
}

const article = (noun: string) => `${/^[aeio]/.test(noun) ? "an" : "a"} ${noun}`;

export function resourceModule(blueprint: Blueprint): string {
  const { names, parent, sorts, isSortable } = blueprint;
  const imports = importsFor(blueprint, "resource.ts");
  const declared = declaredParent(blueprint)?.names;
  const orders = sorts.map(([name, order]) => `${name}: ${order}`).join(", ");
  const options = lines(
    parent && `    include: { ${parent.relation}: true },`,
    isSortable && `    sorts: { ${orders} },`,
  );
  return lines(
    'import { resource } from "to-param/next";',
    'import { finders } from "to-param/prisma";',
    imports.db(),
    imports.own("access", "rules"),
    imports.own("routes", declared?.route, names.route),
    "",
    `export const find = finders(db, rules${blueprint.history ? `, { history: { model: "${blueprint.history}" } }` : ""});`,
    "",
    declared &&
      `export const ${declared.resource} = resource(${declared.route}, find.${declared.onClient}());`,
    `export const ${names.resource} = resource(
  ${names.route},
  find.${names.onClient}(${options && `{\n${options}\n  }`}),
);
`,
  );
}
