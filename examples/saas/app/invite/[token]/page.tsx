import Link from "next/link";
import { notFound } from "next/navigation";
import { AcceptForm } from "@/glue/accept-form";
import { invites } from "@/glue/invites";
import { workspaceRoute } from "@/glue/routes";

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
      {link.row.acceptedBy ? (
        <p>
          You have accepted this invite.{" "}
          <Link href={workspaceRoute.path(link.row.org)}>Open the org</Link>
        </p>
      ) : (
        <AcceptForm token={(await params).token} />
      )}
    </>
  );
}
