import { MemberTable } from "@/glue/member-table";
import { members, workspaces } from "@/glue/resources";
import { Pager } from "../../pager";

export default async function Page(props: PageProps<"/[workspace]/members">) {
  const org = await workspaces.load(props);
  const { rows, links, total } = await members.list(props, { total: true });
  return (
    <>
      <h1>Members</h1>
      <p>{total === 1 ? "1 member" : `${total} members`}</p>
      <MemberTable rows={rows} org={org.slug} />
      <Pager {...links} />
    </>
  );
}
