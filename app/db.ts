import { PrismaLibSql } from "@prisma/adapter-libsql";
import { byKey } from "./generated/identities/extension";
import { PrismaClient } from "./generated/prisma/client";
import { productAttributes } from "./stores/product-attributes";
import { foldedColumns } from "./stores/search";

const adapter = new PrismaLibSql({
  url: process.env.APP_DATABASE_URL ?? "file:prisma/app.db",
  // Waits for another process that has the file locked, where the default is to fail.
  timeout: 5000,
});

export const client = new PrismaClient({ adapter });

const Product = productAttributes.extend({ derived: foldedColumns });

export const db = client.$extends(byKey({ tag: true, attributes: { Product } }));
