import { readFileSync } from "node:fs";
import { route } from "to-param";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { expect, test } from "vitest";
import { inNewDatabase } from "./support/own-schema.ts";

const printed = (language) =>
  new RegExp(`\`\`\`${language}\\n(.*?)\`\`\``, "s").exec(
    readFileSync("docs/databases.md", "utf8"),
  )[1];

const sql = `CREATE TYPE address AS (city text, street text);
  CREATE TABLE "Site" (id serial PRIMARY KEY, name text NOT NULL, address address NOT NULL);
  INSERT INTO "Site" (name, address) VALUES ('Mill', ('Bath', 'High St.')), ('Yard', ('Wells', 'High St.'));
  ${printed("sql")}`;

inNewDatabase(
  ["PGlite", "PostgreSQL"],
  "composite",
  printed("prisma"),
  (app) => {
    test("the manual's recipe reaches a row by the fields of a composite type", async () => {
      const {
        db,
        ids: { Site },
      } = app;
      const siteRoute = route("/sites/[id]", Site);
      const sites = resource(siteRoute, finders(db, { site: () => ({}) }).site());
      const site = await sites.load({ id: "Bath_High~20St~2E" });
      expect([site.name, siteRoute.path(site), Site.domId(site)]).toEqual([
        "Mill",
        "/sites/Bath_High~20St~2E",
        "site_Bath_High--20St--2E",
      ]);
      expect(await sites.update(site, { name: "Old Mill" })).toMatchObject({ name: "Old Mill" });

      await db.$executeRaw`UPDATE "Site" SET address.city = 'York' WHERE name = 'Yard'`;
      expect((await sites.all()).map(Site.toParam)).toEqual([
        "Bath_High~20St~2E",
        "York_High~20St~2E",
      ]);
    });
  },
  { sql },
);
