import Link from "next/link";
import { useActionState } from "react";
import { identity, part, route } from "to-param";
import { resource, resourceProxy } from "to-param/next";
import { finders, grouping, hour } from "to-param/prisma";
import { useMutation } from "to-param/react";
import { signedResource } from "to-param/signed";
import { expectTypeOf } from "vitest";
import { z } from "zod";
import { PrismaClient, type Prisma } from "../db/generated/postgresql/client/client.ts";
import { byKey } from "../db/generated/postgresql/identities/extension.ts";
import {
  Env,
  Event,
  Org,
  Project,
  Prompt,
  Run,
} from "../db/generated/postgresql/identities/index.ts";

const db = new PrismaClient({ accelerateUrl: "", omit: { org: { secret: true } } }).$extends(
  byKey(),
);

const orgRoute = route("/orgs/[org]", Org.by.slug, { readable: true });
const projectRoute = orgRoute.nest("/projects/[project]", Project.by.orgId_slug);
const envRoute = projectRoute.nest("/env/[env]", Env.by.projectId_slug);
const runRoute = envRoute.nest("/runs/[id]", Run.by.code);
const promptRoute = projectRoute.nest("/prompts/[...name]", Prompt.by.projectId_name_version, {
  searchParams: { version: "desc" },
});
const titled = route("/runs/[id]", Run, { title: (run) => run.code, needs: ["code"] });

const declared = async (): Promise<Prisma.OrgWhereInput> => ({});
finders(db, { org: declared });
const find = finders(() => db, {
  org: async ({ intent }) =>
    intent === "write"
      ? null
      : {
          members: { some: { role: { in: ["a", "b"] } } },
          slug: { contains: "a", mode: "insensitive" },
        },
  project: "org",
  env: "project",
  run: { through: "env", where: () => ({ OR: [{ hidden: false }, { number: 1 }] }) },
  share: { through: ["project", "run"] },
  event: () => ({ status: "OPEN" }),
});
// @ts-expect-error a model that isn't listed has no finder
find.prompt();
// @ts-expect-error a rule is inherited through a to-one relation
finders(db, { org: "projects" });
// @ts-expect-error a field has a value of the wrong type
finders(db, { org: () => ({ slug: 1 }) });
// @ts-expect-error there is no such column
find.run({ select: { id: true, cod: true } });

const runs = resource(
  runRoute,
  find.run({ select: { number: true }, sorts: { recent: { id: "desc" } } }),
);
const run = await runs.load({});
expectTypeOf(run).toEqualTypeOf<{
  number: number;
  code: string;
  env: { slug: string; project: { slug: string; org: { slug: string } } };
}>();
expectTypeOf(
  runRoute.path(run),
).toEqualTypeOf<`/orgs/${string}/projects/${string}/env/${string}/runs/${string}`>();
runRoute.path(await db.run.findFirstOrThrow({ include: runRoute.include }));
runRoute.path({ code: "a" }, { org: "a", project: "b", env: "c" });
runRoute.path({ code: "a", env: { slug: "c" } }, { org: "a", project: "b", query: { tab: 1 } });
// @ts-expect-error one parent is neither on the row nor given
runRoute.path({ code: "a" }, { org: "a", env: "c" });
route("/[org]", Org).nest("/[project]", Project.by.orgId_slug).path({ orgId: 1, slug: "a" });
projectRoute.nest("/runs/[id]", Run, { through: "env.project" }).path({ id: 1, env: run.env });
promptRoute.path({ name: "a", project: run.env.project });
titled.path({ id: 1, code: "a" });

const projects = resource(projectRoute, find.project({ include: { org: true, envs: true } }));
const project = await projects.load({});
expectTypeOf(project.org).toEqualTypeOf<{ id: number; slug: string }>();
expectTypeOf(project.envs[0]!.slug).toEqualTypeOf<string>();
const [inBulk] = await projects.by(Project).findMany([]);
projectRoute.path(inBulk!);
// @ts-expect-error a finder's include doesn't serve bulk calls
String(inBulk!.envs);

const props = { params: Promise.resolve({}), searchParams: Promise.resolve({}) };
const list = await runs.list(props, {
  take: 5,
  where: { hidden: false },
  include: { shares: true },
});
expectTypeOf(list.sort).toEqualTypeOf<"recent">();
expectTypeOf(list.rows[0]!.shares[0]!.token).toEqualTypeOf<string | null>();
runRoute.path(list.rows[0]!);
// @ts-expect-error there is no such sort
list.links.sorted("oldest");
// @ts-expect-error there is no such column
await db.run.pageByKey({ orderBy: { env: { slug: "asc" } } });

const Hourly = identity("Hourly", { source: part.string().nullable(), at: part.datetime() });
const hourly = grouping(Event, Hourly, { source: "source", at: hour("at") }, { avg: ["cost"] });
const hours = resource(
  Hourly,
  find.event.groups(hourly, {
    sorts: { most: { count: "desc" }, dear: { avg: { cost: "desc" } } },
  }),
);
expectTypeOf(
  (await hours.list(props, { having: { count: { gte: 2 } } })).rows[0]!.avg,
).toEqualTypeOf<{ cost: number | null }>();
expectTypeOf((await hourly.series(db, { from: new Date(), to: new Date() }))[0]!).toEqualTypeOf<{
  at: Date;
  count: number;
  avg: { cost: number | null };
}>();
// @ts-expect-error the grouping has no such total
await hourly.page(db, { orderBy: { sum: { cost: "desc" } } });

runs.handler((row) => {
  expectTypeOf(row).toEqualTypeOf<{ number: number }>();
  return Response.json(row);
});
resourceProxy([runs, projects]);
// @ts-expect-error it has no route
resourceProxy([hours]);

const input = z.object({ number: z.number() });
const renumber = runs.mutation(
  { authorize: () => true, input, reply: (saved: { id: number }) => saved.id },
  (row, data) => db.run.updateByKey(row, { by: "code", data }),
);
const reply = runs.mutation({ authorize: () => true, reply: (saved) => saved.id }, async () => ({
  id: 1,
}));
const remove = runs.bulkMutation({ authorize: () => true, skip: ["not-found"] }, (rows) => rows);
const [result, bulk] = [await renumber("a", { number: 1 }), await remove(["a"])];
expectTypeOf(result.ok && result.data).toEqualTypeOf<number | false>();
expectTypeOf(bulk.ok && bulk.skipped).toEqualTypeOf<string[] | false>();
await reply("a");
// @ts-expect-error the input has the wrong type
await renumber("a", { number: "1" });
// @ts-expect-error only a param can be the key
await renumber({ code: "a" }, { number: 1 });

export function Forms() {
  const [state, action] = useActionState(renumber, null);
  const [bound] = useActionState(renumber.bind(null, "a"), null);
  expectTypeOf([state, bound]).toEqualTypeOf<(typeof result | null)[]>();
  const own = useMutation(remove).result;
  expectTypeOf(own?.ok ? own.skipped : []).toExtend<string[]>();
  return (
    <>
      <form action={action} />
      <form action={renumber} />
      <form action={renumber.bind(null, "a")} />
      {list.links.next && <Link href={list.links.next} />}
    </>
  );
}

const currentUser = async () => ({ id: 1 });
const asking = finders(
  db,
  { org: ({ viewer }) => ({ members: { some: { userId: viewer.id } } }), project: "org" },
  { viewer: currentUser },
);
const titledOrg = route("/[org]", Org, { title: "slug" });
const mine = resource(
  titledOrg.nest("/[project]", Project.by.orgId_slug),
  asking.project({
    select: { name: true, envs: true },
    unfiltered: ["envs"],
    where: ({ viewer }) => ({ id: viewer.id }),
  }),
);
expectTypeOf((await mine.as({ id: 2 }).load({})).org).toEqualTypeOf<{ id: number; slug: string }>();
mine.mutation({ authorize: (_, { viewer }) => viewer.id === 1 }, (_, __, { viewer }) => {
  expectTypeOf(viewer).toEqualTypeOf<{ id: number }>();
});
// @ts-expect-error the viewer has another type
mine.as({ id: "2" });
// @ts-expect-error these rules are given no viewer
runs.as({ id: 2 });
// @ts-expect-error there is no such relation
asking.project({ unfiltered: ["env"] });
// @ts-expect-error there is no such field
route("/[org]", Org, { title: "slugg" });
// @ts-expect-error the path needs the title
titledOrg.path({ id: 1 });

const mineRow = await mine.load({});
expectTypeOf(await mine.update(mineRow, { name: "a", orgId: 2 })).toEqualTypeOf<typeof mineRow>();
await db.$transaction((tx) => mine.delete(mineRow, { tx, where: { name: null } }));
expectTypeOf(await mine.updateMany([mineRow], { name: null })).toEqualTypeOf<{ count: number }>();
const nested = { name: "a", envs: { deleteMany: {} } };
// @ts-expect-error a nested write
await mine.update(mineRow, nested);
// @ts-expect-error a param is not a row
await mine.delete("1");
// @ts-expect-error there is no such field
await mine.update(mineRow, {}, { where: { nam: "a" } });

const byId = finders(db, { org: () => ({}), project: "org" });
const projectsById = resource(Project, byId.project({ select: { name: true } }));
const wholeOrg = await db.org.findFirstOrThrow({ omit: { secret: false } });
// @ts-expect-error a project has no `secret`
await projectsById.delete(wholeOrg);
// @ts-expect-error nor in a list
await projectsById.updateMany([wholeOrg], { name: null });
// @ts-expect-error these are exactly the fields of a team
await projectsById.delete(await db.team.findFirstOrThrow());
await projectsById.delete({ id: 1 });
await projectsById.deleteMany(await db.project.findMany({ include: { envs: true, _count: true } }));

const link = { secrets: () => [], purpose: "join", expiresIn: "1d" } as const;
const open = finders(db, { org: () => ({}), project: "org" }).project({ include: { org: true } });
const shared = signedResource("/s/[token]", Project, {
  ...link,
  ...open,
  state: (row) => row.name,
});
expectTypeOf((await shared.update(await shared.load({}), { name: "a" })).org.slug).toBeString();
shared.path(await db.project.findFirstOrThrow(), { expiresIn: "1h" });
// @ts-expect-error the finder is for another model
signedResource("/s/[token]", Org, { ...link, ...open, state: false });

const sorted = resource(
  projectRoute,
  finders(db, { org: () => ({}), project: "org" }).project({ sorts: { name: { name: "asc" } } }),
);
const listProps = { searchParams: {} };
const counted = await sorted.list(listProps, { name: "done", total: true, select: { name: true } });
expectTypeOf(counted.total).toBeNumber();
expectTypeOf(counted.around).toEqualTypeOf<{
  name: string | null;
  orgId: number;
  slug: string;
  org: { slug: string };
} | null>();
expectTypeOf(counted.links.with({ q: null, tag: ["a"] })).toEqualTypeOf<`?${string}`>();
expectTypeOf(await sorted.list(listProps)).not.toHaveProperty("total");
expectTypeOf((await sorted.all())[0]!.id).toBeNumber();
expectTypeOf((await sorted.all({ sort: "name", include: { org: true } }))[0]!.org.id).toBeNumber();
// @ts-expect-error environments have no rule here
await sorted.all({ include: { envs: true } });
expectTypeOf((await sorted.neighbours(counted.rows[0]!)).next?.org.slug).toEqualTypeOf<
  string | undefined
>();
await sorted.find("1", { where: { orgId: 1 } });
// @ts-expect-error there is no such order
await sorted.all({ sort: "age" });
// @ts-expect-error all has a limit, and no pages
await sorted.all({ take: 5 });
// @ts-expect-error there is no such field
await sorted.find("1", { where: { org_id: 1 } });
// @ts-expect-error a hand-written find takes no filter
await resource(Project, { find: (key) => key }).find("1", { where: {} });
