import { urlOf, type Blueprint } from "../blueprint.ts";
import { importsFor, lines } from "./imports.ts";

/** Code for the list's path, given code for a row of the parent. */
export function listPath({ names, parent, path }: Blueprint, parentRow: string): string {
  return parent ? `${names.indexRoute}.path(${parentRow})` : `"${urlOf(path)}"`;
}

export function actions(blueprint: Blueprint): string {
  const { names, parent, hasCreate, hasEdit } = blueprint;
  const imports = importsFor(blueprint, "actions.ts");
  const hasOtherKey =
    blueprint.key !== blueprint.model.identity?.key && !blueprint.hiddenKey.length;
  const changed = hasOtherKey ? "byPrimaryKey" : names.resource;
  return lines(
    '"use server";',
    "",
    'import { redirect } from "next/navigation";',
    hasCreate && !parent && 'import { mutation } from "to-param/next";',
    hasOtherKey && imports.identities(names),
    hasEdit && imports.shared("changes", "changesOf"),
    hasCreate && parent && imports.parent("resource", parent.names.resource),
    hasCreate && imports.own("access", "canCreate"),
    (hasCreate || hasEdit) &&
      imports.own(
        "fields",
        hasCreate && "createSchema",
        hasEdit && "editChecks",
        hasEdit && "fieldsOf",
      ),
    imports.own("resource", names.resource),
    (parent !== undefined || hasCreate || hasEdit) &&
      imports.own("routes", parent && names.indexRoute, (hasCreate || hasEdit) && names.route),
    "",
    hasOtherKey &&
      `// Forms send the primary key, so that a tab left open across a rename still changes its own row.
const byPrimaryKey = ${names.resource}.by(${names.identity});
`,
    hasCreate && createAction(blueprint),
    hasEdit && updateAction(blueprint, changed),
    deleteAction(blueprint, changed),
  );
}

function createAction({ names, parent }: Blueprint): string {
  const under = parent ? `, { under: { ${parent.relation}: parent } }` : "";
  return `export const create${names.pascal} = ${parent ? `${parent.names.resource}.` : ""}mutation(
  { ${parent ? 'intent: "read", ' : ""}authorize: canCreate, input: createSchema },
  async (${parent ? "parent, " : ""}data) => redirect(${names.route}.path(await ${names.resource}.create(data${under}))),
);
`;
}

function updateAction({ names }: Blueprint, changed: string): string {
  return `export const update${names.pascal} = ${changed}.mutation({ intent: "update" }, async (row, _, sent) => {
  const { data, where } = changesOf(row, fieldsOf(row), editChecks, sent);
  redirect(${names.route}.path(await ${changed}.update(row, data, { where })));
});
`;
}

function deleteAction(blueprint: Blueprint, changed: string): string {
  return `export const delete${blueprint.names.pascal} = ${changed}.mutation({ intent: "delete" }, async (row) => {
  await ${changed}.delete(row);
  redirect(${listPathOfRow(blueprint)});
});
`;
}

/** Code for the path of the list that `row` is in. A row that was found under a parent has one. */
export function listPathOfRow(blueprint: Blueprint): string {
  const relation = blueprint.parent?.relation ?? "";
  return listPath(
    blueprint,
    `row.${relation}${blueprint.model.relations[relation]?.nullable ? "!" : ""}`,
  );
}
