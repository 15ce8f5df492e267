import { present } from "../../../core/errors.ts";
import { urlOf, type Blueprint } from "../blueprint.ts";
import { capitalized, wordsOf } from "../names.ts";
import { importsFor, lines } from "./imports.ts";

const LIST_PAGE_PROPS =
  "type Props = { params: Promise<object>; searchParams: Promise<Record<string, unknown>> };";

/** Code for what a row is called. */
export function titleCodeOf({ title, formKey, urlFields, model }: Blueprint): string {
  const [field = "", other] = urlFields;
  const isPlain = !other && ["string", "int", "uuid"].includes(model.columns[field]?.kind ?? "");
  const key = isPlain ? `row.${field}` : `${formKey}.toParam(row)`;
  return title && title !== field ? `row.${title} || ${key}` : key;
}

function sortedPaging({ names, sorts }: Blueprint) {
  const links = sorts.map(([name]) => {
    const label = capitalized(wordsOf(name).join(" "));
    return `{sort === "${name}" ? <b>${label}</b> : <Link href={links.sorted("${name}")}>${label}</Link>}`;
  });
  const hasChoice = links.length > 1;
  return {
    read: `  const { rows, ${hasChoice ? "sort, " : ""}links } = await ${names.resource}.list(props);`,
    above:
      hasChoice &&
      `      <nav aria-label="Order">\n        Sort by: ${links.join('{" "}\n        ')}\n      </nav>`,
    below: `{links.first && <Link href={links.first}>First</Link>}{" "}
        {links.previous && <Link href={links.previous}>Previous</Link>}{" "}
        {links.next && <Link href={links.next}>Next</Link>}`,
  };
}

function numberedPaging({ names, model, parent }: Blueprint) {
  const rule = `await find.${names.onClient}.where()`;
  const under = Object.entries(parent?.foreignKey ?? {}).map(
    ([theirs, ours]) => `${ours}: parent.${theirs}`,
  );
  const order = present(model.identity).fields.map((field) => `{ ${field}: "asc" }`);
  return {
    read: `  // A cursor can't hold this model's primary key, so pages have numbers.
  const page = Number((await props.searchParams).page ?? 1);
  if (!Number.isInteger(page) || page < 1 || page > 1_000_000) notFound();
  const found = await db.${names.onClient}.findMany({
    where: ${parent ? `{ AND: [{ ${under.join(", ")} }, ${rule}] }` : rule},
    orderBy: [${order.join(", ")}],
    skip: (page - 1) * 50,
    take: 51,
  });
  const rows = found.slice(0, 50)${parent ? `.map((row) => ({ ...row, ${parent.relation}: parent }))` : ""};`,
    above: false as const,
    below: `{page > 1 && <Link href={{ query: { page: page - 1 } }}>Previous</Link>}{" "}
        {found.length > 50 && <Link href={{ query: { page: page + 1 } }}>Next</Link>}`,
  };
}

export function listPage(blueprint: Blueprint): string {
  const { names, parent, hasCreate, isSortable, formKey } = blueprint;
  const imports = importsFor(blueprint, "page.tsx");
  const paging = isSortable ? sortedPaging(blueprint) : numberedPaging(blueprint);
  const loadsParent = parent && (hasCreate || !isSortable);
  const newPath = parent
    ? `{${names.newRoute}.path(parent)}`
    : `"${urlOf(`${blueprint.path}/new`)}"`;
  return lines(
    'import Link from "next/link";',
    !isSortable && 'import { notFound } from "next/navigation";',
    imports.identities(names),
    !isSortable && imports.db(),
    loadsParent && imports.parent("resource", parent.names.resource),
    hasCreate && imports.own("access", "canCreate"),
    imports.own("resource", isSortable ? names.resource : "find"),
    imports.own(
      "routes",
      loadsParent && names.indexRoute,
      parent && hasCreate && names.newRoute,
      names.route,
    ),
    "",
    LIST_PAGE_PROPS,
    "",
    "export default async function Page(props: Props) {",
    loadsParent &&
      `  const parent = await ${parent.names.resource}.load(props, { redirect: ${names.indexRoute} });`,
    paging.read,
    `
  return (
    <main>
      <h1>${capitalized(names.labels)}</h1>`,
    hasCreate && `      {(await canCreate()) && <Link href=${newPath}>New ${names.label}</Link>}`,
    paging.above,
    `      {rows.length === 0 && <p>No ${names.labels} to show.</p>}
      <ul>
        {rows.map((row) => (
          <li key={${formKey}.toParam(row)} id={${formKey}.domId(row)}>
            <Link href={${names.route}.path(row)}>{${titleCodeOf(blueprint)}}</Link>
          </li>
        ))}
      </ul>
      <nav aria-label="Pages">
        ${paging.below}
      </nav>
    </main>
  );
}
`,
  );
}
