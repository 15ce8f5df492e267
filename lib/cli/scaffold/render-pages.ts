import { urlOf, type Plan } from "./plan.ts";
import { importDb } from "./render-modules.ts";

/** With `cacheComponents`, a page that reads the request must be inside a Suspense boundary. */
const LOADING = `export default function Loading() {
  return <p>Loading…</p>;
}
`;

export function renderPages(plan: Plan): Record<string, string> {
  return {
    "page.tsx": listPage(plan),
    "[id]/page.tsx": detailPage(plan),
    ...(plan.needsLoadingPage && { "loading.tsx": LOADING }),
  };
}

function pagingByKey({ delegate }: Plan) {
  return {
    query: "after?: string; before?: string",
    imports: 'import { InvalidCursorError } from "to-param/prisma";\n',
    read: `  const { after, before } = await searchParams;
  const { rows, next, previous } = await ${delegate}
    .pageByKey({ where: await visibleRows(), take: 50, ...(before ? { before } : { after }) })
    .catch((error: unknown) => {
      if (error instanceof InvalidCursorError) notFound();
      throw error;
    });`,
    links: `{previous && <Link href={{ query: { before: previous } }}>Previous</Link>}{" "}
        {next && <Link href={{ query: { after: next } }}>Next</Link>}`,
  };
}

function pagingByNumber({ fields, delegate }: Plan) {
  return {
    query: "page?: string",
    imports: "",
    read: `  // pageByKey can't order by this key, so pages have numbers.
  const page = Number((await searchParams).page ?? 1);
  if (!Number.isInteger(page) || page < 1 || page > 1_000_000) notFound();
  const found = await ${delegate}.findMany({
    where: await visibleRows(),
    orderBy: [${fields.map((field) => `{ ${field}: "asc" }`).join(", ")}],
    skip: (page - 1) * 50,
    take: 51,
  });
  const rows = found.slice(0, 50);`,
    links: `{page > 1 && <Link href={{ query: { page: page - 1 } }}>Previous</Link>}{" "}
        {found.length > 50 && <Link href={{ query: { page: page + 1 } }}>Next</Link>}`,
  };
}

function titleOf({ editable, identity }: Plan): string {
  return `${editable ? `row.${editable} || ` : ""}${identity}.toParam(row)`;
}

function listPage(plan: Plan): string {
  const { identity, route, heading } = plan;
  const paging = plan.pagesByKey ? pagingByKey(plan) : pagingByNumber(plan);
  return `import Link from "next/link";
import { notFound } from "next/navigation";
${paging.imports}${plan.importIdentity("page.tsx")}
${importDb(plan)}
import { visibleRows } from "./access";
import { ${route} } from "./routes";

type Props = { searchParams: Promise<{ ${paging.query} }> };

export default async function Page({ searchParams }: Props) {
${paging.read}

  return (
    <main>
      <h1>${heading}</h1>
      {rows.length === 0 && <p>No ${heading.toLowerCase()} to show.</p>}
      <ul>
        {rows.map((row) => (
          <li key={${identity}.toParam(row)} id={${identity}.domId(row)}>
            <Link href={${route}.path(row)}>{${titleOf(plan)}}</Link>
          </li>
        ))}
      </ul>
      <nav aria-label="Pages">
        ${paging.links}
      </nav>
    </main>
  );
}
`;
}

function detailPage(plan: Plan): string {
  const { identity, resource, action, editable } = plan;
  const controls = editable
    ? `<label>
            New ${editable} <input name="${editable}" defaultValue={row.${editable} ?? ""} />
          </label>
          <button>Save</button>`
    : `<button>Delete this ${plan.label}</button>`;
  return `import Link from "next/link";
import { KeyInput } from "to-param/react";
${plan.importIdentity("[id]/page.tsx")}
import { canChange } from "../access";
import { ${action} } from "../actions";
import { ${resource} } from "../resource";

type Props = { params: Promise<{ id: string }> };

export default async function Page({ params }: Props) {
  const row = await ${resource}.load(params);

  return (
    <main id={${identity}.domId(row)}>
      <h1>{${titleOf(plan)}}</h1>
      {(await canChange(row)) && (
        <form action={${action}}>
          <KeyInput of={${identity}} value={row} />
          ${controls}
        </form>
      )}
      <Link href="${urlOf(plan.path)}">${plan.heading}</Link>
    </main>
  );
}
`;
}
