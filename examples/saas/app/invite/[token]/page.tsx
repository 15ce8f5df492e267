import { notFound } from "next/navigation";
import { invites } from "@/glue/invites";

// The URL is the permission, so it must not reach other sites or search engines.
export const metadata = { referrer: "no-referrer", robots: "noindex" };

export default async function Page({ params }: PageProps<"/invite/[token]">) {
  const link = await invites.check(params);
  if (!link.ok) return link.reason === "expired" ? <h1>This invite has expired</h1> : notFound();
  return (
    <h1>
      {link.row.email} is invited to {link.row.org.slug}
    </h1>
  );
}
