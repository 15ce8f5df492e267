import { urlOf, type Blueprint } from "../blueprint.ts";
import { importsFor, lines } from "./imports.ts";

/** Code for the list's path, given code for a row of the parent. */
export function listPath({ names, parent, path }: Blueprint, parentRow: string): string {
  return parent ? `${names.indexRoute}.path(${parentRow})` : `"${urlOf(path)}"`;
}

export function actions(blueprint: Blueprint): string {
  const { names, parent, hasCreate, hasEdit } = blueprint;
  const imports = importsFor(blueprint, "actions.ts");
  const hasOtherKey = blueprint.key !== blueprint.model.identity?.key;
  const changed = hasOtherKey ? "byPrimaryKey" : names.resource;
  return lines(
    '"use server";',
    "",
    'import { redirect } from "next/navigation";',
    hasCreate && !parent && 'import { mutation } from "to-param/next";',
    hasOtherKey && imports.identities(names),
    hasCreate && imports.db(),
    hasCreate && parent && imports.parent("resource", parent.names.resource),
    imports.own("access", "canChange", hasCreate && "canCreate"),
    (hasCreate || hasEdit) &&
      imports.own("fields", hasCreate && "createSchema", hasEdit && "editSchema"),
    imports.own("resource", blueprint.references.length > 0 && "find", names.resource),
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

function createAction(blueprint: Blueprint): string {
  const { names, parent, references } = blueprint;
  const keys = Object.entries(parent?.foreignKey ?? {}).map(
    ([theirs, ours]) => `${ours}: parent.${theirs}`,
  );
  const parameters = [
    parent ? "parent, input" : "data",
    ...(references.length ? ["{ fail }"] : []),
  ];
  return lines(
    `export const create${names.pascal} = ${parent ? `${parent.names.resource}.` : ""}mutation(
  { authorize: canCreate, input: createSchema },
  async (${parameters.join(", ")}) => {`,
    parent && `    const data = { ...input, ${keys.join(", ")} };`,
    ...references.map((reference) => checkReference(blueprint, reference)),
    `    const row = await db.${names.onClient}.create({ data });
    redirect(${names.route}.path(${parent ? `{ ...row, ${parent.relation}: parent }` : "row"}));
  },
);
`,
  );
}

function checkReference(
  { fields }: Blueprint,
  { names, foreignKey }: Blueprint["references"][number],
): string {
  const pairs = Object.entries(foreignKey);
  const key = pairs.map(([theirs, ours]) => `${theirs}: data.${ours}`).join(", ");
  const marked =
    fields.findLast(({ name }) => pairs.some(([, ours]) => ours === name))?.name ?? "$form";
  return `    if (!(await db.${names.onClient}.count({ where: { AND: [{ ${key} }, await find.${names.onClient}.where({ intent: "read" })] } }))) {
      fail({ ${marked}: "There is no such ${names.label}." });
    }`;
}

function updateAction({ names }: Blueprint, changed: string): string {
  return `export const update${names.pascal} = ${changed}.mutation(
  { authorize: canChange, input: editSchema },
  async (row, data) => redirect(${names.route}.path(await ${names.resource}.update(row, data))),
);
`;
}

function deleteAction(blueprint: Blueprint, changed: string): string {
  const { names, model } = blueprint;
  const hasChildren = Object.values(model.relations).some(({ foreignKey }) => !foreignKey);
  const deletion = `${names.resource}.delete(row)`;
  return lines(
    `export const delete${names.pascal} = ${changed}.mutation({ authorize: canChange }, async (row${hasChildren ? ", _, { fail }" : ""}) => {`,
    hasChildren
      ? `  await ${deletion}.catch((error) => {
    if (error?.code !== "in-use") throw error;
    fail({ $form: "Other records belong to this ${names.label}. Delete them first." });
  });`
      : `  await ${deletion};`,
    `  redirect(${listPathOfRow(blueprint)});
});
`,
  );
}

/** Code for the path of the list that `row` is in. A row that was found under a parent has one. */
export function listPathOfRow(blueprint: Blueprint): string {
  const relation = blueprint.parent?.relation ?? "";
  return listPath(
    blueprint,
    `row.${relation}${blueprint.model.relations[relation]?.nullable ? "!" : ""}`,
  );
}
