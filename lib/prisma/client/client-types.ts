import type { Prisma } from "@prisma/client/extension";

// What the types of a user's client say about one of its models, `T`.

export type Where<T> = Prisma.Args<T, "findFirst">["where"];

export type Payload<T> = T extends { [K: symbol]: { types: { payload: infer P } } } ? P : never;
