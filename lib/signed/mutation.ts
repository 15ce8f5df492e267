import { revalidatePath } from "next/cache";
import { paramOfForm } from "../next/form-params.ts";
import { readCall } from "../next/mutations/call.ts";
import { failure, runMutation, type RunOptions } from "../next/mutations/run.ts";

export interface SignedMutationOptions extends RunOptions {
  readonly authorize?: (row: unknown, context: { readonly form: FormData }) => unknown;
}

export type SignedHandler = (row: unknown, data: unknown, context: object) => unknown;

interface Link {
  readonly pattern: string;
  readonly tokenName: string;
  checkToken(
    token: unknown,
  ): Promise<
    { readonly ok: true; readonly row: unknown } | { readonly ok: false; readonly reason: string }
  >;
}

export async function runSigned(
  link: Link,
  options: SignedMutationOptions,
  handler: SignedHandler,
  args: readonly unknown[],
) {
  const { key, input, form } = readCall(args);
  const token = key ? key.value : paramOfForm(link.pattern, link.tokenName, form);
  form.delete(link.tokenName);
  const result = await link.checkToken(token);
  if (!result.ok) {
    return failure(
      options,
      input,
      "not-found",
      result.reason === "expired" ? { $form: ["This link has expired."] } : undefined,
    );
  }
  if (options.authorize && (await options.authorize(result.row, { form })) !== true)
    return failure(options, input, "forbidden");
  return runMutation(options, input, {
    handle: (data, fail) => handler(result.row, data, { form, fail }),
    refresh: () => revalidatePath(link.pattern, "layout"),
    hasVanished: async () => !(await link.checkToken(token)).ok,
  });
}
