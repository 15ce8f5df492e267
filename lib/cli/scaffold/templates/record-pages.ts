import type { Blueprint } from "../blueprint.ts";
import { capitalized } from "../names.ts";
import { listPath, listPathOfRow } from "./actions.ts";
import { importsFor, lines } from "./imports.ts";
import { titleCodeOf } from "./list-page.ts";

const RECORD_PAGE_PROPS = "type Props = { params: Promise<object> };";

/** With `cacheComponents`, Next builds a page that reads the request only inside a Suspense boundary. */
export const LOADING = `export default function Loading() {
  return <p>Loading…</p>;
}
`;

export function layout(blueprint: Blueprint, file: string): string {
  const { names, needsLoadingPage } = blueprint;
  const imports = importsFor(blueprint, file);
  const title = titleCodeOf(blueprint);
  const crumb = "<Breadcrumb params={params} />";
  return lines(
    'import Link from "next/link";',
    `import { ${needsLoadingPage ? "Suspense, " : ""}type ReactNode } from "react";`,
    title.includes(".toParam(") && imports.identities(names),
    imports.own("resource", names.resource),
    imports.own("routes", names.route),
    `
${RECORD_PAGE_PROPS}

async function Breadcrumb({ params }: Props) {
  // Only the page below knows the whole URL, so after a rename that page redirects.
  const row = await ${names.resource}.load(params, { redirect: false });
  return (
    <nav aria-label="${capitalized(names.label)}">
      <Link href={${names.route}.path(row)}>{${title}}</Link>
    </nav>
  );
}

export default function Layout({ params, children }: Props & { children: ReactNode }) {
  return (
    <>
      ${needsLoadingPage ? `<Suspense>\n        ${crumb}\n      </Suspense>` : crumb}
      {children}
    </>
  );
}
`,
  );
}

export function detailPage(blueprint: Blueprint, file: string): string {
  const { names, parent, hasEdit } = blueprint;
  const imports = importsFor(blueprint, file);
  return lines(
    'import Link from "next/link";',
    'import { KeyInput } from "to-param/react";',
    imports.identities(names),
    imports.own("access", "canChange"),
    imports.own("actions", `delete${names.pascal}`),
    hasEdit && imports.own("fields", "editFields"),
    imports.own("form", "Form"),
    imports.own("resource", names.resource),
    (hasEdit || parent !== undefined) &&
      imports.own("routes", hasEdit && names.editRoute, parent && names.indexRoute),
    `
${RECORD_PAGE_PROPS}

export default async function Page(props: Props) {
  const row = await ${names.resource}.load(props);

  return (
    // The list's row has the plain id, and Next may keep the list in the document.
    <main id={${names.identity}.domId(row, "page")}>
      <h1>{${titleCodeOf(blueprint)}}</h1>`,
    hasEdit &&
      `      <dl>
        {editFields(row).map(({ name, label, value }) => (
          <div key={name}>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </div>
        ))}
      </dl>`,
    `      {(await canChange(row)) && (
        <div>`,
    hasEdit && `          <Link href={${names.editRoute}.path(row)}>Edit</Link>`,
    `          <details>
            <summary>Delete</summary>
            <Form mutation={delete${names.pascal}} submit="Delete this ${names.label}">
              <KeyInput of={${names.identity}} value={row} />
            </Form>
          </details>
        </div>
      )}
      <Link href={${listPathOfRow(blueprint)}}>${capitalized(names.labels)}</Link>
    </main>
  );
}
`,
  );
}

export function editPage(blueprint: Blueprint, file: string): string {
  const { names } = blueprint;
  const imports = importsFor(blueprint, file);
  return `import Link from "next/link";
import { notFound } from "next/navigation";
import { KeyInput } from "to-param/react";
${imports.identities(names)}
${imports.own("access", "canChange")}
${imports.own("actions", `update${names.pascal}`)}
${imports.own("fields", "editFields")}
${imports.own("form", "Form")}
${imports.own("resource", names.resource)}
${imports.own("routes", names.editRoute, names.route)}

${RECORD_PAGE_PROPS}

export default async function Page(props: Props) {
  const row = await ${names.resource}.load(props, { redirect: ${names.editRoute} });
  if (!(await canChange(row))) notFound();

  return (
    <main>
      <h1>Edit ${names.label}</h1>
      <Form mutation={update${names.pascal}} fields={editFields(row)} submit="Save">
        <KeyInput of={${names.identity}} value={row} />
      </Form>
      <Link href={${names.route}.path(row)}>Cancel</Link>
    </main>
  );
}
`;
}

export function newPage(blueprint: Blueprint, file: string): string {
  const { names, parent } = blueprint;
  const imports = importsFor(blueprint, file);
  const form = `<Form mutation={create${names.pascal}} fields={createFields()} submit="Create"`;
  return lines(
    'import Link from "next/link";',
    'import { notFound } from "next/navigation";',
    !parent && 'import { connection } from "next/server";',
    parent && 'import { KeyInput } from "to-param/react";',
    parent && imports.parent("resource", parent.names.resource),
    imports.own("access", "canCreate"),
    imports.own("actions", `create${names.pascal}`),
    imports.own("fields", "createFields"),
    imports.own("form", "Form"),
    parent && imports.own("routes", names.indexRoute, names.newRoute),
    "",
    parent
      ? `${RECORD_PAGE_PROPS}

export default async function Page(props: Props) {
  const parent = await ${parent.names.resource}.load(props, { redirect: ${names.newRoute} });
  if (!(await canCreate(parent))) notFound();`
      : `export default async function Page() {
  // Who may see this page is decided for each request, and not when the app is built.
  await connection();
  if (!(await canCreate())) notFound();`,
    `
  return (
    <main>
      <h1>New ${names.label}</h1>`,
    parent
      ? `      ${form}>
        <KeyInput of={${parent.names.resource}.identity} value={parent} />
      </Form>`
      : `      ${form} />`,
    `      <Link href={${listPath(blueprint, "parent")}}>Cancel</Link>
    </main>
  );
}
`,
  );
}
