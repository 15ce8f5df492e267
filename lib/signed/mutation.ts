import { revalidatePath } from "#next/cache";
import type { Intent } from "../finder/finder-types.ts";
import { whereAllowed } from "../next/caching.ts";
import { mutateInNext, type MutationHandler } from "../next/mutations.ts";
import type { Authorize } from "../resource/authorize.ts";
import type { Door } from "../resource/door/door.ts";
import { readCall } from "../resource/mutate/call.ts";
import { paramOfForm } from "../resource/mutate/form.ts";
import type { InputSettings } from "../resource/mutate/input.ts";

export interface SignedMutationOptions extends InputSettings {
  readonly authorize?: Authorize;
  readonly intent?: Intent;
}

interface Link {
  readonly model: string;
  readonly pattern: string;
  readonly tokenName: string;
  readonly explaining: Door["explaining"];
  checkToken(
    token: unknown,
    intent?: Intent,
  ): Promise<{ readonly row?: unknown; readonly reason?: string }>;
}

export function refreshLinks(pattern: string): void {
  whereAllowed(() => revalidatePath(pattern, "layout"));
}

export function runSigned(
  link: Link,
  options: SignedMutationOptions,
  handler: MutationHandler,
  args: readonly unknown[],
) {
  const { key, input, form } = readCall(args);
  const token = key ? key.value : paramOfForm(link.pattern, form.getAll(link.tokenName));
  form.delete(link.tokenName);
  const { authorize = () => true, intent = "write" } = options;

  return mutateInNext({ ...options, authorize, skip: [] }, input, {
    async locate() {
      const { row, reason } = await link.checkToken(token, intent);
      if (reason === "expired") return { reason: "not-found", message: "This link has expired." };
      if (reason) return { reason: "not-found" };
      const findReadable = async () => [(await link.checkToken(token)).row];
      return { model: link.model, names: [token], rows: [row], context: { form }, findReadable };
    },
    run: ([row], data, context) =>
      (async () => handler(row, data, context))().catch(link.explaining),
    refresh: () => refreshLinks(link.pattern),
  });
}
