import type { Blueprint } from "../blueprint.ts";
import { capitalized } from "../names.ts";
import { listPath, listPathOfRow } from "./actions.ts";
import { fieldsCodeOf } from "./fields.ts";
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
  const { names, parent, hasEdit, formKey } = blueprint;
  const shown = blueprint.fields.length > 0 && fieldsCodeOf(blueprint, "row");
  const imports = importsFor(blueprint, file);
  return lines(
    'import Link from "next/link";',
    'import { KeyInput } from "to-param/react";',
    imports.identities(names),
    imports.shared("form", "Form"),
    imports.own("actions", `delete${names.pascal}`),
    shown && imports.own("fields", ...shown.names),
    imports.own("resource", names.resource),
    (hasEdit || parent !== undefined) &&
      imports.own("routes", hasEdit && names.editRoute, parent && names.indexRoute),
    `
${RECORD_PAGE_PROPS}

export default async function Page(props: Props) {
  const row = await ${names.resource}.load(props);${shown ? `\n  const fields = ${shown.code};` : ""}

  return (
    // The list's row has the plain id, and Next may keep the list in the document.
    <main id={${formKey}.domId(row, "page")}>
      <h1>{${titleCodeOf(blueprint)}}</h1>`,
    shown &&
      `      <dl>
        {fields.map(({ name, label, value, choices }) => (
          <div key={name}>
            <dt>{label}</dt>
            <dd style={{ whiteSpace: "pre-wrap" }}>{choices?.find((one) => one.value === value)?.label ?? value}</dd>
          </div>
        ))}
      </dl>`,
    hasEdit &&
      `      {(await ${names.resource}.can("update", row)) && <Link href={${names.editRoute}.path(row)}>Edit</Link>}`,
    `      {(await ${names.resource}.can("delete", row)) && (
        <details>
          <summary>Delete</summary>
          <Form mutation={delete${names.pascal}} submit="Delete this ${names.label}">
            <KeyInput of={${formKey}} value={row} />
          </Form>
        </details>
      )}
      <Link href={${listPathOfRow(blueprint)}}>${capitalized(names.labels)}</Link>
    </main>
  );
}
`,
  );
}

export function editPage(blueprint: Blueprint, file: string): string {
  const { names, formKey } = blueprint;
  const shown = fieldsCodeOf(blueprint, "row");
  const imports = importsFor(blueprint, file);
  return `import Link from "next/link";
import { notFound } from "next/navigation";
import { KeyInput } from "to-param/react";
${imports.identities(names)}
${imports.shared("form", "Form")}
${imports.own("actions", `update${names.pascal}`)}
${imports.own("fields", "editChecks", ...shown.names)}
${imports.own("resource", names.resource)}
${imports.own("routes", names.editRoute, names.route)}

${RECORD_PAGE_PROPS}

export default async function Page(props: Props) {
  const row = await ${names.resource}.load(props, { redirect: ${names.editRoute} });
  if (!(await ${names.resource}.can("update", row))) notFound();
  const fields = ${shown.code};

  return (
    <main>
      <h1>Edit ${names.label}</h1>
      <Form mutation={update${names.pascal}} fields={fields.filter(({ name }) => name in editChecks)} submit="Save">
        <KeyInput of={${formKey}} value={row} />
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
  const shown = fieldsCodeOf(blueprint, "parent");
  const form = `<Form mutation={create${names.pascal}} fields={fields.filter(({ name }) => name in createSchema.shape)} submit="Create"`;
  return lines(
    'import Link from "next/link";',
    'import { notFound } from "next/navigation";',
    !parent && 'import { connection } from "next/server";',
    parent && 'import { KeyInput } from "to-param/react";',
    parent && imports.parent("resource", parent.names.resource),
    imports.shared("form", "Form"),
    imports.own("access", "canCreate"),
    imports.own("actions", `create${names.pascal}`),
    imports.own("fields", "createSchema", ...shown.names),
    parent && imports.own("routes", names.indexRoute, names.newRoute),
    "",
    parent
      ? `${RECORD_PAGE_PROPS}

export default async function Page(props: Props) {
  const parent = await ${parent.names.resource}.load(props, { redirect: ${names.newRoute} });
  if (!(await canCreate())) notFound();`
      : `export default async function Page() {
  // Who may see this page is decided for each request, and not when the app is built.
  await connection();
  if (!(await canCreate())) notFound();`,
    `  const fields = ${shown.code};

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
