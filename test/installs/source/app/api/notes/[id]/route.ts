import { noteResource } from "@/app/notes/resource";

/** A note as it is stored, for the viewer that the query names. */
export async function GET(request: Request, { params }: { params: Promise<{ id: string }> }) {
  const viewer = { id: new URL(request.url).searchParams.get("as") ?? "" };
  return Response.json(await noteResource.as(viewer).find((await params).id));
}
