import { revalidatePath } from "#next/cache";
import { mutateInNext, type Handler } from "../next/mutations.ts";
import type { Authorize } from "../resource/authorize.ts";
import { readCall } from "../resource/mutate/call.ts";
import { paramOfForm } from "../resource/mutate/form.ts";
import type { InputSettings } from "../resource/mutate/input.ts";

export interface SignedMutationOptions extends InputSettings {
  readonly authorize?: Authorize;
}

interface Link {
  readonly pattern: string;
  readonly tokenName: string;
  checkToken(token: unknown): Promise<{ readonly row?: unknown; readonly reason?: string }>;
}

export function runSigned(
  link: Link,
  options: SignedMutationOptions,
  handler: Handler,
  args: readonly unknown[],
) {
  const { key, input, form } = readCall(args);
  const token = key ? key.value : paramOfForm(link.pattern, link.tokenName, form);
  form.delete(link.tokenName);
  const { authorize = () => true } = options;

  return mutateInNext({ ...options, authorize, skip: [] }, input, {
    async locate() {
      const { row, reason } = await link.checkToken(token);
      if (reason === "expired") return { reason: "not-found", message: "This link has expired." };
      if (reason) return { reason: "not-found" };
      const findReadable = async () => [(await link.checkToken(token)).row];
      return { names: [token], rows: [row], context: { form }, findReadable };
    },
    run: ([row], data, context) => handler(row, data, context),
    refresh: () => revalidatePath(link.pattern, "layout"),
  });
}
