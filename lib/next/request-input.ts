import { BadRequest } from "./api-responses.ts";

/** As for a server action in Next. */
const DEFAULT_MAX_BODY = 1024 * 1024;

const JSON_TYPE = /^application\/(?:[\w.-]+\+)?json$/;
const FORM_TYPES = ["application/x-www-form-urlencoded", "multipart/form-data"];

export interface BodyLimit {
  /** The most bytes that `input` reads of a body. A longer one gets 413. Default: 1,048,576. */
  readonly maxBodySize?: number;
}

/** What a request sends for `input`: its body, or the query string of a read. Throws `BadRequest` if that can't be read. */
export async function inputOfRequest(
  request: Request,
  isRead: boolean,
  { maxBodySize = DEFAULT_MAX_BODY }: BodyLimit,
): Promise<unknown> {
  if (isRead) {
    const form = new FormData();
    for (const [name, value] of new URL(request.url).searchParams) form.append(name, value);
    return form;
  }
  const contentType = request.headers.get("content-type") ?? "";
  const type = contentType.replace(/;.*/s, "").trim().toLowerCase();
  const body = await bodyUpTo(request, maxBodySize);
  const isJson = JSON_TYPE.test(type);
  if (!isJson && !FORM_TYPES.includes(type)) {
    if (!body.size) return {};
    throw new BadRequest(415, "unreadable", "Send JSON or a form, and say which in Content-Type.");
  }
  try {
    return isJson
      ? JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(await body.arrayBuffer()))
      : await new Response(body, { headers: { "content-type": contentType } }).formData();
  } catch {
    throw new BadRequest(
      400,
      "unreadable",
      `The body is not valid ${isJson ? "JSON in UTF-8" : "form data"}.`,
    );
  }
}

/** A body need not state its length, so it is counted as it comes. */
async function bodyUpTo({ body, headers }: Request, limit: number): Promise<Blob> {
  const tooLarge = () =>
    new BadRequest(413, "too-large", `The body may have at most ${limit} bytes.`);
  if (Number(headers.get("content-length")) > limit) throw tooLarge();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  const reader = body?.getReader();
  for (let size = 0; reader;) {
    const { done, value } = await reader.read();
    if (done) break;
    if ((size += value.length) > limit) throw tooLarge();
    chunks.push(value);
  }
  return new Blob(chunks);
}
