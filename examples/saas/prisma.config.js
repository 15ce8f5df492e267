import { defineConfig } from "prisma/config";

export default defineConfig({
  schema: "prisma/schema.prisma",
  datasource: { url: process.env.SAAS_DATABASE_URL ?? "file:prisma/saas.db" },
});
