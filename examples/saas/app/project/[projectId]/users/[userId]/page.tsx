import { users } from "@/glue/resources";

export default async function Page(props: PageProps<"/project/[projectId]/users/[userId]">) {
  const user = await users.load(props);
  return (
    <>
      <h1>{user.userId ?? "Anonymous"}</h1>
      <p>
        {user.count} traces, which cost {user.sum.cost} in all.
      </p>
    </>
  );
}
