import { join } from "node:path";
import type { Blueprint } from "../blueprint.ts";
import type { EarlierScaffold } from "../earlier.ts";
import type { Names } from "../names.ts";
import { importsFor, lines } from "./imports.ts";
import { declaredParent } from "./modules.ts";

/** The scaffolds whose rules this one takes over, by the names that it gives those. The parent's come last, and so win. */
function borrowedRules({ parent, references, names }: Blueprint): [string, EarlierScaffold][] {
  const ofParent = parent && "folder" in parent.source ? parent.source : undefined;
  const known = [names.onClient, parent?.names.onClient, ...(ofParent?.ruled ?? [])];
  const ofReferences = references.flatMap(({ names: other, scaffold }) =>
    scaffold && !known.includes(other.onClient)
      ? [[`${other.segment}Rules`, scaffold] as const]
      : [],
  );
  return [...new Map([...ofReferences, ...(ofParent ? [["parentRules", ofParent] as const] : [])])];
}

/** The other models that have no rule yet, and get a closed one here. */
function closedModels(blueprint: Blueprint): Names[] {
  const ruled = [
    blueprint.names.onClient,
    ...borrowedRules(blueprint).flatMap(([, one]) => one.ruled),
  ];
  const others = blueprint.references
    .map(({ names }) => names)
    .filter(({ onClient }) => !ruled.includes(onClient));
  const declared = declaredParent(blueprint)?.names;
  return [
    ...new Map(
      [...(declared ? [declared] : []), ...others].map((one) => [one.model, one]),
    ).values(),
  ];
}

const closedRule = (name: string, meaning: string) => `/** ${meaning} */
async function ${name}(_context: { viewer: Viewer }) {
  return null;
}
`;

const visibleRule = ({ labels, pascal }: Names) =>
  closedRule(`visible${pascal}Rows`, `The ${labels} that the viewer may see.`);

export function accessModule(blueprint: Blueprint): string {
  const { names, parent, hasCreate } = blueprint;
  const { pascal, labels } = names;
  const imports = importsFor(blueprint, "access.ts");
  const [borrowed, closed] = [borrowedRules(blueprint), closedModels(blueprint)];
  const own = [
    parent ? `through: "${parent.relation}"` : `where: visible${pascal}Rows`,
    `write: writable${pascal}Rows`,
    ...(hasCreate ? [`create: creatable${pascal}Rows`] : []),
  ];
  return lines(
    imports.shared("viewer", hasCreate && "currentViewer", "type Viewer"),
    ...borrowed.map(([name, { folder }]) =>
      imports.named([`rules as ${name}`], join(folder, "access")),
    ),
    `
// Each function gives a Prisma filter, such as { ownerId: viewer.id }. {} allows every row, and null none.
`,
    ...closed.map(visibleRule),
    !parent && visibleRule(names),
    closedRule(
      `writable${pascal}Rows`,
      `Of the ${labels} that the viewer sees, those that they may edit and delete.`,
    ),
    hasCreate &&
      closedRule(
        `creatable${pascal}Rows`,
        `The new ${labels} that the viewer may add. They must be able to see them too.`,
      ),
    "export const rules = {",
    ...borrowed.map(([name]) => `  ...${name},`),
    ...closed.map((one) => `  ${one.onClient}: visible${one.pascal}Rows,`),
    parent && `  // The ${labels} are seen by whoever sees their ${parent.names.label}.`,
    `  ${names.onClient}: { ${own.join(", ")} },
} as const;
`,
    hasCreate &&
      `/** Whether to offer the form at all. The rule still judges each new row. */
export async function canCreate() {
  return (await creatable${pascal}Rows({ viewer: await currentViewer() })) !== null;
}
`,
  );
}
