import { describe, expect, onTestFinished, test, vi } from "vitest";
import { identity, modelIdentity, part, recordHelpers, route } from "../index.ts";
import { GENERATED_FORMAT } from "../model/generated-format.ts";
import { findManyByGlobalParam, resource, TooManyKeysError } from "./index.ts";

const Product = identity("Product", { storeId: part.int(), sku: part.string() });
const Store = identity("Store", { id: part.int() });
const found = { find: (key) => key };
const anyone = { authorize: () => true };
const notFound = { digest: "NEXT_HTTP_ERROR_FALLBACK;404" };
const replying = { ...anyone, reply: (result) => result };
const failed = (reason) => ({ ok: false, reason });

function formWith(...params) {
  const form = new FormData();
  for (const param of params) form.append("$key.product.storeId.sku", param);
  return form;
}

test("a mixed list costs one lookup for each kind, and keeps its order", async () => {
  const findMany = vi.fn((keys) => keys.map((key) => (key.id === 9 ? null : key)));
  const resources = [Product, Store].map((kind) => resource(kind, { ...found, findMany }));
  const params = [
    "store--1",
    "product--7-a",
    "user--1",
    "store--9",
    "store--x",
    4,
    "store--2",
    "store--1",
  ];
  expect(await findManyByGlobalParam(resources, params)).toEqual([
    { id: 1 },
    { storeId: 7, sku: "a" },
    null,
    null,
    null,
    null,
    { id: 2 },
    { id: 1 },
  ]);
  expect(findMany.mock.calls.map(([keys]) => keys.length)).toEqual([1, 3]);
});

describe("a global param", () => {
  const keys = { id: null, handle: { handle: part.string() }, email: { email: part.string() } };
  const facts = { parents: {}, models: {}, storage: {} };
  const User = modelIdentity(GENERATED_FORMAT, "User", { id: part.string() }, {}, keys, facts);
  const [byId, byHandle, byEmail] = Object.values(User.by).map((key) => resource(key, found));
  const ann = { $identity: "User", id: "u1", handle: "u2" };

  test("of another key than its model's own names that key, and no other key reads it", async () => {
    const written = [User, User.by.id, User.by.handle].map((key) =>
      recordHelpers([key]).toGlobalParam(ann),
    );
    expect(written).toEqual(["user--u1", "user--u1", "user--handle--u2"]);
    expect(await findManyByGlobalParam([byHandle, byId], written)).toEqual([
      { id: "u1" },
      { id: "u1" },
      { handle: "u2" },
    ]);
    const named = written.slice(2);
    expect(await findManyByGlobalParam([byHandle], named)).toEqual([{ handle: "u2" }]);
    for (const options of [{}, { writtenBy: [User.by.email] }])
      expect(await findManyByGlobalParam([byId, byEmail], named, options)).toEqual([null]);
    expect(recordHelpers([User]).fromGlobalParam(named[0])).toBeNull();
    expect(recordHelpers([User, User.by.handle]).fromGlobalParam(named[0])).toEqual({
      $identity: "User",
      handle: "u2",
    });
  });

  test("that names no key is read by the model's own key or by `writtenBy`, and else refused", async () => {
    const params = ["user--u1"];
    await expect(findManyByGlobalParam([byHandle], params)).rejects.toThrow(
      "add { writtenBy: [User.by.handle] }",
    );
    await expect(findManyByGlobalParam([byHandle], params, { writtenBy: [User] })).rejects.toThrow(
      "User: a global param holds id, and this resource finds by handle",
    );
    expect(await findManyByGlobalParam([byHandle, byId], params)).toEqual([{ id: "u1" }]);
    const writtenBy = [User.by.handle];
    expect(await findManyByGlobalParam([byId, byHandle], params, { writtenBy })).toEqual([
      { handle: "u1" },
    ]);
    expect(recordHelpers(writtenBy).fromGlobalParam(params[0])).toEqual({
      $identity: "User",
      handle: "u1",
    });
  });
});

test("a bulk mutation gets a row once, however many spellings name it", async () => {
  const find = (key) => ({ ...key, sku: key.sku.toLowerCase() });
  const mutation = resource(Product, { find }).bulkMutation(replying, (rows) => rows);
  expect((await mutation(formWith("1-ann", "1-Ann", "1-bob"))).data).toEqual([
    { storeId: 1, sku: "ann" },
    { storeId: 1, sku: "bob" },
  ]);
});

test("a findMany that drops its misses is refused", async () => {
  const stores = resource(Store, { ...found, findMany: () => [{ id: 2 }] });
  await expect(stores.findMany(["1", "2"])).rejects.toThrow("one entry for each key");
});

test("a mutation needs authorize, and only true allows it", async () => {
  const products = resource(Product, found);
  expect(() => products.mutation({}, () => {})).toThrow("needs { authorize }");
  const handler = vi.fn();
  const mutation = products.mutation({ authorize: () => "yes" }, handler);
  expect(await mutation(formWith("7-a"))).toMatchObject(failed("forbidden"));
  expect(handler).not.toHaveBeenCalled();
});

test("a bound param wins, whatever the browser made of it", async () => {
  const mutation = resource(Product, found).mutation(replying, (row) => row.sku);
  expect(await mutation.bind(null, "7-b")(formWith("7-a"))).toEqual({ ok: true, data: "b" });
  expect(await mutation.bind(null, "7-b")()).toEqual({ ok: true, data: "b" });
  for (const bound of [undefined, null, { storeId: 7, sku: "b" }, ["7-b"]]) {
    const call = mutation.bind(null, bound);
    expect(await call(null, formWith("7-a"))).toMatchObject(failed("not-found"));
    expect(await call()).toMatchObject(failed("not-found"));
  }
  expect(await mutation.bind(null, ["7-b"])(formWith("7-a"))).toMatchObject(failed("not-found"));
});

test("a previous result that holds a param is not taken for one", async () => {
  const mutation = resource(Product, found).mutation(replying, (row) => row.sku);
  const previous = { ok: true, data: "7-b" };
  expect(await mutation(previous, formWith("7-a"))).toEqual({ ok: true, data: "a" });
  expect(await mutation.bind(null, "7-c")(previous, formWith("7-a"))).toEqual({
    ok: true,
    data: "c",
  });
});

test("a form with no key, or two, is not found", async () => {
  const logged = vi.spyOn(console, "error").mockImplementation(() => {});
  const mutation = resource(Product, found).mutation(anyone, () => "ran");
  expect(await mutation(formWith())).toMatchObject(failed("not-found"));
  expect(await mutation(formWith("7-a", "7-b"))).toMatchObject(failed("not-found"));
  expect(logged).toHaveBeenLastCalledWith(expect.stringContaining("exactly one <KeyInput>"));
  logged.mockRestore();
});

test("a bulk mutation runs only if every row is allowed, and within its limit", async () => {
  const options = { ...replying, authorize: (row) => row.storeId === 7, limit: 2 };
  const handler = vi.fn((rows) => rows.map((row) => row.sku));
  const mutation = resource(Product, found).bulkMutation(options, handler);
  expect((await mutation(formWith("7-a", "7-b", "7-a"))).data).toEqual(["a", "b"]);
  expect((await mutation.bind(null, ["7-c"])(formWith("7-a"))).data).toEqual(["c"]);
  expect(await mutation(formWith("7-a", "8-a"))).toMatchObject(failed("forbidden"));
  expect(await mutation(formWith("7-a", "junk"))).toMatchObject(failed("not-found"));
  expect(await mutation.bind(null, { length: 1 })(null, formWith())).toMatchObject(
    failed("not-found"),
  );
  expect(await mutation(formWith("7-a", "7-b", "7-c"))).toMatchObject(failed("too-many"));
  expect(handler).toHaveBeenCalledTimes(2);
});

test("findMany throws past its limit", async () => {
  const finding = resource(Product, found).findMany(["7-a", "7-b", "7-c"], { limit: 2 });
  await expect(finding).rejects.toThrow(TooManyKeysError);
});

test("a scoped route needs a scope that supplies its fields", async () => {
  const scoped = route("/p/[id]", Product, { scope: ["storeId"] });
  expect(() => resource(scoped, found)).toThrow("Give the resource a scope()");
  await expect(resource(scoped, { ...found, scope: () => ({}) }).find("8-a")).rejects.toThrow(
    'scope() gave no "storeId"',
  );
  const products = resource(scoped, { ...found, scope: () => ({ storeId: 7 }) });
  expect(await products.findMany(["7-a", "8-a"])).toEqual([{ storeId: 7, sku: "a" }, null]);
});

test("find needs the segments outside the key", async () => {
  const stores = resource(route("/[locale]/[id]", Store), { find: (_key, context) => context });
  await expect(stores.find("1")).rejects.toThrow("[locale] has no value");
  const params = { locale: "de" };
  expect(await stores.find("1", { params })).toEqual({ params, intent: "read" });
});

test("static params name the record that is too long to prerender", () => {
  const { staticParams } = resource(route("/[locale]/[storeId]/[...name]", Product), found);
  expect(staticParams([[7, "a.b/c"]], { locale: "de" })).toEqual([
    { locale: "de", storeId: "7", name: ["a~2Eb", "c"] },
  ]);
  expect(staticParams([[7, "x".repeat(226)]], { locale: "de" })).toHaveLength(1);
  expect(() => staticParams([[7, "x".repeat(227)]], { locale: "de" })).toThrow(
    "Product: /de/7/xxx",
  );
});

test("a write refuses a readable segment that could be read both ways", async () => {
  const names = resource(route("/[id]", Product.pick("sku"), { readable: true }), found);
  expect(await names.load({ id: "a%41" })).toEqual({ sku: "aA" });
  await expect(names.load({ id: "a%41" }, { intent: "write" })).rejects.toMatchObject(notFound);
  expect(await names.load({ id: "50%off" }, { intent: "write" })).toEqual({ sku: "50%off" });
});

test("a nested route and by() need a finder", () => {
  const nested = route("/[store]", Store).nest("/[id]", Product, { fields: { storeId: "id" } });
  expect(() => resource(nested, found)).toThrow("a nested route needs a finder");
  expect(() => resource(Product, found).by(Product.pick("sku"))).toThrow("by() needs a finder");
});

test("an object in place of a param finds nothing, with a hint in development", async () => {
  const log = vi.spyOn(console, "error").mockImplementation(() => {});
  expect(await resource(route("/[id]", Store), found).find({ id: 1 })).toBeNull();
  expect(log.mock.calls.flat()).toEqual([expect.stringContaining("Pass Store.toParam(key)")]);
  log.mockRestore();
});

test.each([
  ["withResolvers", "WithResolvers"],
  ["é", "É"],
])("static params %s and %s are refused where they would be one file", (...skus) => {
  const { staticParams } = resource(route("/[id]", Product.pick("sku"), { readable: true }), found);
  const rows = [...skus, "other"].map((sku) => ({ sku }));
  const exists = vi.spyOn(process.getBuiltinModule("node:fs"), "existsSync");
  onTestFinished(() => exists.mockRestore());

  exists.mockReturnValue(false);
  expect(staticParams(rows)).toEqual(rows.map(({ sku }) => ({ id: sku })));
  exists.mockReturnValue(true);
  const [first, second] = skus.map(encodeURIComponent);
  expect(() => staticParams(rows)).toThrow(`/${first} and /${second} differ only in case`);
  expect(staticParams(rows.slice(1))).toHaveLength(2);
});

test.each(["가", "𠀀"])("a long title of %s is cut to fit a prerendered segment", (letter) => {
  const titled = route("/[id]", identity("Post", { id: part.int() }), { title: "title" });
  const post = { id: 12, title: letter.repeat(36) };
  const [{ id }] = resource(titled, found).staticParams([post]);
  expect(titled.path(post)).toBe(`/${encodeURIComponent(id)}`);
  expect(encodeURIComponent(id).length).toBeGreaterThan(226 - 12);
});

test("a title may hold the word undefined, but not a field that was missed", () => {
  const titled = (title) => route("/[id]", identity("Post", { id: part.int() }), { title });
  const post = { id: 1, name: "Why is this undefined" };
  expect(titled((row) => row.headline ?? row.name).path(post)).toBe("/why-is-this-undefined--1");
  expect(() => titled((row) => `${row.headline} ${row.name}`).path(post)).toThrow(
    'needs "headline"',
  );
});
