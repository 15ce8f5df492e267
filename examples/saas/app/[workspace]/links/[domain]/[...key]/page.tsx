import { links } from "@/glue/resources";

export default async function Page(props: PageProps<"/[workspace]/links/[domain]/[...key]">) {
  const link = await links.load(props);
  return (
    <>
      <h1>
        {link.domain}/{link.key}
      </h1>
      <p>It leads to {link.url}.</p>
    </>
  );
}
