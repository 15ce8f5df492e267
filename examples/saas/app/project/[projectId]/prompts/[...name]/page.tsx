import Link from "next/link";
import { prompts } from "@/glue/resources";
import { promptRoute } from "@/glue/routes";

export default async function Page(props: PageProps<"/project/[projectId]/prompts/[...name]">) {
  const prompt = await prompts.load(props);
  return (
    <>
      <h1>
        {prompt.name}, version {prompt.version}
      </h1>
      <blockquote>{prompt.text}</blockquote>
      <Link href={promptRoute.path({ ...prompt, version: undefined })}>Latest version</Link>
    </>
  );
}
