import { PrismaLibSql } from "@prisma/adapter-libsql";
import { byKey } from "../generated/identities/extension";
import { PrismaClient } from "../generated/prisma/client";

const url = process.env.SAAS_DATABASE_URL ?? "file:prisma/saas.db";
const adapter = new PrismaLibSql({ url, timeout: 5000 });

export const db = new PrismaClient({ adapter }).$extends(byKey());
