import { runs } from "@/glue/resources";

export default async function Page(
  props: PageProps<"/orgs/[org]/projects/[project]/env/[env]/runs/[id]">,
) {
  const run = await runs.load(props);
  return (
    <>
      <h1>{run.friendlyId}</h1>
      <p>
        {run.status} in {run.env.project.slug}, {run.env.slug}.
      </p>
    </>
  );
}
