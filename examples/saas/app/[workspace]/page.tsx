import Link from "next/link";
import { Link as ShortLink } from "@/generated/identities";
import { LinkForm } from "@/glue/link-form";
import { links, workspaces } from "@/glue/resources";
import { linkRoute } from "@/glue/routes";
import { Pager } from "../pager";

export default async function Page(props: PageProps<"/[workspace]">) {
  const org = await workspaces.load(props);
  const page = await links.list(props, { take: 7 });
  return (
    <>
      <h1>Recent links</h1>
      <ul>
        {page.rows.map((link) => (
          <li key={link.id} id={ShortLink.domId(link)} aria-current={link.id === page.around?.id}>
            <Link href={linkRoute.path(link)}>
              {link.domain}/{link.key}
            </Link>
          </li>
        ))}
      </ul>
      <Pager {...page.links} />
      {(await workspaces.can("update", org)) && (
        <>
          <h2>New link</h2>
          <LinkForm org={org} />
        </>
      )}
    </>
  );
}
