import Link from "next/link";
import { users } from "@/glue/resources";
import { EndUser, userRoute } from "@/glue/routes";
import { Pager } from "../../../pager";

export default async function Page(props: PageProps<"/project/[projectId]/users">) {
  const { rows, links } = await users.list(props);
  return (
    <>
      <h1>Users</h1>
      {rows.length === 0 && <p>This project has no traces yet.</p>}
      <ul>
        {rows.map((user) => (
          <li key={EndUser.toParam(user)}>
            <Link href={userRoute.path(user)}>{user.userId ?? "Anonymous"}</Link>: {user.count}{" "}
            traces
          </li>
        ))}
      </ul>
      <Pager {...links} />
    </>
  );
}
