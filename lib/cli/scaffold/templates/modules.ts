import { join } from "node:path";
import { present } from "../../../core/errors.ts";
import type { Blueprint } from "../blueprint.ts";
import { identityCode } from "../keys.ts";
import { importsFor, lines } from "./imports.ts";

/** The parent, if it has no scaffold of its own and so is declared in this one. */
export function declaredParent({ parent, schema }: Blueprint) {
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

export function resourceModule(blueprint: Blueprint): string {
  const { names, sorts, isSortable, hiddenKey, history } = blueprint;
  const imports = importsFor(blueprint, "resource.ts");
  const declared = declaredParent(blueprint)?.names;
  const orders = sorts.map(([name, order]) => `${name}: ${order}`).join(", ");
  const options = lines(
    hiddenKey.length > 0 &&
      `    omit: { ${hiddenKey.map((field) => `${field}: true`).join(", ")} },`,
    isSortable && `    sorts: { ${orders} },`,
  );
  return lines(
    'import { resource } from "to-param/next";',
    'import { finders } from "to-param/prisma";',
    imports.db(),
    imports.shared("viewer", "currentViewer"),
    imports.own("access", "rules"),
    imports.own("routes", declared?.route, names.route),
    "",
    `export const find = finders(db, rules, { viewer: currentViewer${history ? `, history: { model: "${history}" }` : ""} });`,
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
