import type { Fields } from "../../core/fields.ts";
import { lowerFirst } from "../../core/names.ts";
import type { Client, Delegate } from "../client/delegate.ts";

interface PrivateFields {
  readonly _globalOmit?: Readonly<Record<string, Fields | undefined>>;
  readonly _extensions?: { isEmpty?(): boolean };
  readonly _engineConfig?: {
    readonly adapter?: { readonly adapterName?: string };
    readonly accelerateUrl?: string;
    readonly transactionOptions?: {
      readonly maxWait?: number;
      readonly timeout?: number;
      readonly isolationLevel?: string;
    };
  };
}

const privateFieldsOf = (client: Client): PrivateFields => Object(client);

/** `$parent` is the client before its last extension, so it has none only if ours is alone. */
export function hasOtherExtensions({ $parent }: Pick<Delegate, "$parent">): boolean {
  return privateFieldsOf($parent)._extensions?.isEmpty?.() !== true;
}

export function withoutExtensions(client: Client): Client {
  const isExtended = privateFieldsOf(client)._extensions?.isEmpty?.() === false;
  return isExtended ? withoutExtensions(client.$parent) : client;
}

/** D1 has no transactions, and Prisma throws when asked for one there. */
export function isD1(client: Client): boolean {
  const { adapterName = "" } = privateFieldsOf(client)._engineConfig?.adapter ?? {};
  return adapterName.startsWith("@prisma/adapter-d1");
}

export function isAccelerate(client: Client): boolean {
  return Boolean(privateFieldsOf(client)._engineConfig?.accelerateUrl);
}

/** The `transactionOptions` that the client was made with. */
export function transactionDefaultsOf(client: Client) {
  return privateFieldsOf(client)._engineConfig?.transactionOptions ?? {};
}

/** What the client's own `omit` leaves out of a model's rows. */
export function globalOmitOf(client: Client, model: string): Fields | undefined {
  return privateFieldsOf(client)._globalOmit?.[lowerFirst(model)];
}

/** One object for a client, all that extend it, and their transactions. */
export function connectionOf(client: Client): object {
  return privateFieldsOf(client)._engineConfig ?? client;
}
