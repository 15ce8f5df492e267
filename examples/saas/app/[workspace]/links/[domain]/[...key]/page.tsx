import { Link } from "@/generated/identities";
import { links } from "@/glue/resources";
import { UrlForm } from "@/glue/url-form";

export default async function Page(props: PageProps<"/[workspace]/links/[domain]/[...key]">) {
  const link = await links.load(props);
  return (
    <>
      <h1>
        {link.domain}/{link.key}
      </h1>
      <p>It leads to {link.url}.</p>
      {(await links.can("update", link)) && <UrlForm param={Link.toParam(link)} url={link.url} />}
    </>
  );
}
