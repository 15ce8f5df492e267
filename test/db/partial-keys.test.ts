import { route } from "to-param";
import { resource } from "to-param/next";
import { finders } from "to-param/prisma";
import { beforeEach, describe, expect, test } from "vitest";
import { inNewDatabase } from "./support/own-schema.ts";
import { outcomeOf } from "./support/tenants.ts";

const MODELS = String.raw`
enum State {
  OPEN @map("open")
  DONE
}

model User {
  id        Int       @id
  email     String
  handle    String    @unique(where: { active: true, note: { not: "a \"b\" // )}" } })
  code      String
  nick      String
  deletedAt DateTime? @map("deleted_at")
  active    Boolean   @default(true)
  state     State     @default(OPEN)
  note      String    @default("")
  big       BigInt    @default(5000000000)
  value     Int       @default(0)
  posts     Post[]
  // @@unique([email], where: { active: false })
  @@unique([email], where: { deletedAt: null })
  @@unique([code], where: raw("((deleted_at IS NULL) AND (state = 'open') AND big = 5000000000)"))
  @@unique([nick], where: raw("length(note) = 0"))
}

model Post {
  id     Int  @id
  userId Int
  user   User @relation(fields: [userId], references: [id], onDelete: Cascade)
}`;

const increment = { value: { increment: 1 } };
const notFound = { code: "P2025" };
const named = (name) => ({ email: name, handle: name, code: name, nick: name });
const GONE = { deletedAt: new Date(0), active: false, note: "gone" };

inNewDatabase(["SQLite", "PostgreSQL", "PGlite"], "partial", MODELS, (app) => {
  const values = async () =>
    (await app.db.user.findMany({ orderBy: { id: "asc" } })).map(({ id, value }) => [id, value]);

  function resources(by, rule = {}) {
    const find = finders(app.db, { user: () => rule, post: "user" });
    const userRoute = route("/users/[user]", app.ids.User.by[by]);
    return {
      users: resource(userRoute, find.user()),
      posts: resource(userRoute.nest("/posts/[id]", app.ids.Post), find.post()),
    };
  }
  const props = (user, id) => ({ params: { user, ...(id && { id }) }, searchParams: {} });

  // Ann has a row outside each index and one inside. Bob has only one outside.
  beforeEach(async () => {
    await app.db.user.deleteMany();
    const rows = [{ ...named("ann"), ...GONE }, named("ann"), { ...named("bob"), ...GONE }];
    await app.db.user.createMany({ data: rows.map((row, at) => ({ ...row, id: at + 1 })) });
    await app.db.post.createMany({ data: [1, 2, 3].map((id) => ({ id, userId: id })) });
  });

  describe.each(["email", "handle", "code"])("by %s", (by) => {
    test("only a row inside the index is found", async () => {
      const { user } = app.db;
      expect(await user.findByKey(["ann"], { by })).toMatchObject({ id: 2 });
      expect(await user.findByParam("bob", { by })).toBeNull();
      await expect(user.findByKeyOrThrow(["bob"], { by })).rejects.toMatchObject(notFound);
      expect(await user.findManyByKey([["bob"], ["ann"]], { by })).toMatchObject([null, { id: 2 }]);
      await expect(user.pageByKey({ by })).rejects.toThrow("its index is partial");
    });

    test("only a row inside the index is written", async () => {
      const { user } = app.db;
      const both = [["ann"], ["bob"]];
      await user.updateByKey(["ann"], { by, data: increment });
      await expect(user.updateByKey(["bob"], { by, data: increment })).rejects.toMatchObject(
        notFound,
      );
      await expect(user.deleteByKey(["bob"], { by })).rejects.toMatchObject(notFound);
      expect(await user.updateManyByKey(both, { by, data: increment })).toEqual({ count: 1 });
      for (const name of ["ann", "bob"])
        await user.upsertByKey([name], {
          by,
          create: { id: 4, ...named(name) },
          update: increment,
        });
      expect(await values()).toEqual([
        [1, 0],
        [2, 3],
        [3, 0],
        [4, 0],
      ]);
      expect(await user.deleteManyByKey(both, { by })).toEqual({ count: 2 });
      expect(await values()).toEqual([
        [1, 0],
        [3, 0],
      ]);
    });

    test("an upsert creates no row that its key would not find", async () => {
      const create = { id: 4, ...named("bob"), ...GONE };
      await expect(
        app.db.user.upsertByKey(["bob"], { by, create, update: {} }),
      ).rejects.toMatchObject(notFound);
      expect(await app.db.user.count()).toBe(3);
    });

    test("a resource names the row inside the index, also as a parent", async () => {
      const { users, posts } = resources(by);
      expect(await users.load(props("ann"))).toMatchObject({ id: 2 });
      expect(await users.findMany(["bob", "ann"])).toMatchObject([null, { id: 2 }]);
      expect(await users.find("bob")).toBeNull();
      expect((await posts.list(props("ann"))).rows).toMatchObject([{ id: 2 }]);
      expect(await posts.load(props("ann", "2"))).toMatchObject({ id: 2 });
      expect(await outcomeOf(users.load(props("bob")))).toBe(404);
      expect(await outcomeOf(posts.load(props("bob", "3")))).toBe(404);
      expect(await outcomeOf(posts.load(props("ann", "1")))).toBe(404);
      expect(await outcomeOf(posts.list(props("bob")))).toBe(404);
    });
  });

  test.each(["AND", "OR"])("the condition outlasts an extension that sets %s", async (word) => {
    const findMany = ({ args, query }) =>
      query({ ...args, where: { ...args.where, [word]: [{ value: 0 }] } });
    const { user } = app.db.$extends({ query: { user: { findMany } } });
    expect(await user.findManyByKey([["bob"], ["ann"]], { by: "email" })).toMatchObject([
      null,
      { id: 2 },
    ]);
  });

  test("SQL that no filter can say is refused, unless where stands in for it", async () => {
    const [by, where] = ["nick", { note: "" }];
    const refusal = /User: the key "nick" has a partial index.*condition on note/;
    const { users, posts } = resources(by);
    for (const query of [
      () => app.db.user.findByKey(["bob"], { by }),
      () =>
        app.db.user.upsertByKey(["bob"], {
          by,
          where: { value: 0 },
          create: {},
          update: increment,
        }),
      () => users.load(props("bob")),
      () => users.findMany(["bob"]),
      () => posts.load(props("bob", "3")),
      () => posts.list(props("bob")),
    ])
      await expect(query()).rejects.toThrow(refusal);

    expect(await app.db.user.findByKey(["ann"], { by, where })).toMatchObject({ id: 2 });
    const ruled = resources(by, where);
    expect(await ruled.users.load(props("ann"))).toMatchObject({ id: 2 });
    expect(await ruled.users.findMany(["bob", "ann"])).toMatchObject([null, { id: 2 }]);
    expect(await ruled.posts.load(props("ann", "2"))).toMatchObject({ id: 2 });
    expect((await ruled.posts.list(props("ann"))).rows).toMatchObject([{ id: 2 }]);
  });
});
