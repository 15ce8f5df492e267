import Link from "next/link";
import { invites } from "@/glue/invites";
import { find } from "@/glue/resources";
import {
  linkApiRoute,
  linkRoute,
  membersRoute,
  promptRoute,
  runRoute,
  workspaceRoute,
} from "@/glue/routes";
import { db } from "@/lib/db";

/** One way into each page, among the rows that this user may see. */
async function tour(org: { id: string; slug: string }) {
  const where = { orgId: org.id };
  const link = await db.link.findFirst({ where, orderBy: { updatedAt: "desc" } });
  const prompt = await db.prompt.findFirst({ where: { project: where } });
  const run = await db.run.findFirst({
    where: { env: { project: where } },
    include: runRoute.include,
  });
  const project = await db.project.findFirst({ where });
  const invite = await db.invite.findFirst({ where: { ...where, acceptedBy: null } });
  return {
    "Recent links": workspaceRoute.path(org),
    "A short link": link && linkRoute.path({ ...link, org }),
    "Its JSON API": link && linkApiRoute.path(link),
    Analytics: workspaceRoute.child("/analytics").path(org),
    Members: membersRoute.path(org),
    "A prompt": prompt && promptRoute.path(prompt),
    Users: project && `/project/${project.id}/users`,
    "A run": run && runRoute.path(run),
    "An invite": invite && invites.path(invite),
  };
}

export default async function Page() {
  const org = await db.org.findFirst({ where: await find.org.where() });
  if (!org)
    return (
      <>
        <h1>You are in no org</h1>
        <p>Open an invite’s link to join one, or switch to another user above.</p>
      </>
    );
  return (
    <>
      <h1>Nine pages</h1>
      <ul>
        {Object.entries(await tour(org)).map(
          ([label, href]) =>
            href && (
              <li key={label}>
                <Link href={href} prefetch={false}>
                  {label}
                </Link>{" "}
                <code>{href}</code>
              </li>
            ),
        )}
      </ul>
    </>
  );
}
