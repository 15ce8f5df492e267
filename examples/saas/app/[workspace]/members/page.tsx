import { MemberTable } from "@/glue/member-table";
import { members } from "@/glue/resources";
import { Pager } from "../../pager";

export default async function Page(props: PageProps<"/[workspace]/members">) {
  const { rows, links } = await members.list(props);
  return (
    <>
      <h1>Members</h1>
      <MemberTable rows={rows} />
      <Pager {...links} />
    </>
  );
}
