import { notFound } from "#next/navigation";
import { mapValues, type Fields } from "../core/fields.ts";
import { currentlyRunning } from "../finder/running.ts";
import type { Binding } from "../resource/binding.ts";
import { list } from "../resource/lists/list.ts";
import type { RawParams } from "../routes/paths.ts";
import type { Plan } from "../routes/plan.ts";
import { BadRequest } from "./api-responses.ts";
import { agree, encodedParam, pathOfRequest } from "./handler-request.ts";
import { asRunning } from "./memory.ts";

/** A list for an API. Its rows have only what was selected, and in a handler a cursor that leads nowhere is refused. */
export async function listForRequest(binding: Binding, request: Request, options: Fields) {
  const running = currentlyRunning();
  const url = new URL(request.url);
  const params = paramsOfListRequest(binding, request, running?.params);
  const read = () => list(binding, params, url.searchParams, options);
  const found = await (running?.isHandler
    ? read()
    : asRunning({ isWrite: false, ...running, isHandler: true }, read));
  const { page, unusable } = found ?? notFound();
  if (!unusable || !running?.isHandler) return page;
  const problem = unusable.endsWith("sort")
    ? "There is no such order."
    : "No page gives this cursor, or its row is gone. Start at the first page.";
  throw new BadRequest(400, "invalid", problem, unusable);
}

/** As a page would get them. Next has decoded a handler's, so those in the path itself come first. */
function paramsOfListRequest(
  { pages: { plan } }: Binding,
  request: Request,
  given: Fields | undefined,
): Fields {
  if (!plan) return {};
  const inPath = paramsAbove(plan, pathOfRequest(request));
  if (inPath && (!given || agree(inPath, given))) return inPath;
  if (given) return mapValues(given, encodedParam);
  throw new TypeError(
    `${plan.identity.name}: list() can't tell which parents this request names, since its path is not the start of ${plan.pattern}. Call it inside handler() from to-param/next, or pass { params, searchParams }.`,
  );
}

/** The params of a path that is the start of the route's pattern, such as its list's. */
function paramsAbove({ pattern }: Plan, path: string): RawParams | null {
  const folders = pattern.split("/");
  const params: RawParams = {};
  for (const [at, text] of path.replace(/\/$/, "").split("/").entries()) {
    const name = /^\[(\w+)\]$/.exec(folders[at] ?? "")?.[1];
    if (name) params[name] = text;
    else if (text !== folders[at]) return null;
  }
  return params;
}
