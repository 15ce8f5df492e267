import { PrismaLibSql } from "@prisma/adapter-libsql";
import { byKey } from "@/generated/identities/extension";
import { PrismaClient } from "@/generated/prisma/client";

const adapter = new PrismaLibSql({ url: process.env.APP_DATABASE_URL ?? "" });

export const client = new PrismaClient({ adapter, log: [{ emit: "event", level: "query" }] });
export const db = client.$extends(byKey());

/** Next loads this module once for each page and handler, so the count is kept outside it. */
export const counter: { statements?: number } = Object(globalThis);

client.$on("query", () => (counter.statements = (counter.statements ?? 0) + 1));
