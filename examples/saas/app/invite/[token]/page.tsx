import { notFound } from "next/navigation";
import { AcceptForm } from "@/glue/accept-form";
import { invites } from "@/glue/invites";

// The URL is the permission, so it must not reach other sites or search engines.
export const metadata = { referrer: "same-origin", robots: "noindex" };

export default async function Page({ params }: PageProps<"/invite/[token]">) {
  const link = await invites.check(params);
  if (!link.ok) return link.reason === "expired" ? <h1>This invite has expired</h1> : notFound();
  return (
    <>
      <h1>
        {link.row.email} is invited to {link.row.org.slug}
      </h1>
      <AcceptForm token={(await params).token} />
    </>
  );
}
