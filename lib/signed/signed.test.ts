import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { seeded, text } from "../../test/support/arbitraries.ts";
import vectors from "../core/vectors.json";
import { identity, part } from "../index.ts";
import { signedResource, signer } from "./index.ts";

const [SECRET, OLD] = ["s", "o"].map((letter) => letter.repeat(32));
const Invite = identity("Invite", { email: part.string(), orgId: part.int() });
const base = { secrets: () => [SECRET], purpose: "accept", expiresIn: "7d" };
const invite = { email: "ann@example.com", orgId: 7, acceptedAt: null };

const invitesWith = (options, Thing = Invite) =>
  signedResource("/[locale]/invite/[token]", Thing, {
    ...base,
    find: (key) => ({ ...invite, ...key }),
    state: (row) => [row.acceptedAt],
    ...options,
  });
const tokenOf = (resource, row) => resource.path(row, { locale: "de" }).slice("/de/invite/".length);
const verdict = async (resource, token) => (await resource.check({ token })).reason ?? "ok";

afterEach(() => vi.useRealTimers());

test.each(vectors.signed.tokens)("the vector $token", async ({ expiresIn, state, token }) => {
  vi.setSystemTime(vectors.signed.now);
  const revived =
    state &&
    state.map((one) => (typeof one === "string" && /^\d{4}-/.test(one) ? new Date(one) : one));
  const invites = invitesWith({
    secrets: () => [vectors.signed.secret],
    expiresIn,
    state: revived && (() => revived),
  });
  expect([tokenOf(invites, invite), await verdict(invites, token)]).toEqual([token, "ok"]);
});

test("no token with one character changed opens a row, and few reach the finder", async () => {
  const find = vi.fn((key) => ({ ...invite, ...key }));
  const invites = invitesWith({ find });
  await fc.assert(
    fc.asyncProperty(
      text,
      fc.nat(),
      fc.constantFrom("", "0", "f", "F", "a", "-", "_", "~"),
      async (email, place, letter) => {
        const token = tokenOf(invites, { ...invite, email });
        expect([token, await verdict(invites, token)]).toEqual([
          expect.stringMatching(/^[\w~-]+$/),
          "ok",
        ]);
        const at = place % token.length;
        fc.pre(token[at] !== letter);
        find.mockClear();
        expect(await verdict(invites, token.slice(0, at) + letter + token.slice(at + 1))).toBe(
          "invalid",
        );
        expect(find.mock.calls.length).toBeLessThanOrEqual(Number(at >= token.length - 32));
      },
    ),
    seeded,
  );
});

test("a token opens nothing for another purpose, identity, key, state or secret", async () => {
  await fc.assert(
    fc.asyncProperty(text, async (email) => {
      const token = tokenOf(invitesWith({}), { ...invite, email });
      const others = [
        invitesWith({ purpose: "decline" }),
        invitesWith({ secrets: () => [OLD] }),
        invitesWith({ state: () => ["null"] }),
        invitesWith({ state: false }),
        invitesWith({ find: () => null }),
        invitesWith({}, identity("Member", Invite.parts)),
        invitesWith({}, identity("Invite", { name: part.string(), orgId: part.int() })),
      ];
      for (const other of others) expect(await verdict(other, token)).toBe("invalid");
      expect(await verdict(invitesWith({}), token.replace("-7--", "-8--"))).toBe("invalid");
      expect(await verdict(invitesWith({}), Invite.toParam([email, 7]))).toBe("invalid");
    }),
    { ...seeded, numRuns: 100 },
  );
});

test("expired is said only of a token that is otherwise right, and an old secret still verifies", async () => {
  const token = tokenOf(invitesWith({ secrets: () => [OLD] }), invite);
  const rotated = { secrets: () => [SECRET, undefined, OLD] };
  expect(await verdict(invitesWith(rotated), token)).toBe("ok");
  vi.setSystemTime(Date.now() + 8 * 86_400_000);
  expect(await verdict(invitesWith(rotated), token)).toBe("expired");
  expect(await verdict(invitesWith({ ...rotated, state: () => [1] }), token)).toBe("invalid");
});

test("a signer needs no Next and no lookup", () => {
  const tokens = signer(Invite, { ...base, expiresIn: "1s" });
  const token = tokens.toParam(invite);
  expect([token, {}, ""].map(tokens.fromParam)).toEqual([
    { email: invite.email, orgId: 7 },
    null,
    null,
  ]);
  vi.setSystemTime(Date.now() + 2000);
  expect(tokens.fromParam(token)).toBeNull();
});

test("a mutation takes only the token", async () => {
  const invites = invitesWith({});
  const accept = invites.mutation({}, (row, _, { fail }) => fail({ $form: row.email }));
  const form = new FormData();
  form.set("token", tokenOf(invites, invite));
  expect(await accept(null, form)).toEqual({
    ok: false,
    reason: "invalid",
    errors: { $form: [invite.email] },
    codes: { $form: ["invalid"] },
    values: {},
  });
  expect(await accept(Invite.toParam(invite))).toMatchObject({ reason: "not-found" });
});

test.each([
  [{ state: undefined }, "needs `state`"],
  [{ state: (row) => [row.missing] }, "the state holds undefined"],
  [{ expiresIn: undefined }, "expiresIn is undefined"],
  [{ purpose: "" }, "needs a `purpose`"],
  [{ secrets: () => [undefined, OLD] }, "is missing"],
  [{ secrets: () => [SECRET, "short"] }, "is too short"],
])("a mistake throws (%#)", (options, message) => {
  expect(() => tokenOf(invitesWith(options), invite)).toThrow(message);
});

test("a mutation answers for a duplicate that its finder explains", async () => {
  const duplicate = new Error("duplicate");
  const explain = (error) =>
    error === duplicate ? { reason: "taken", fields: ["name"] } : undefined;
  const links = signedResource("/[token]", Invite, {
    open: () => ({ find: ({ key }) => key, explain }),
    secrets: () => ["a secret that is long enough for a test"],
    purpose: "invite",
    expiresIn: "1h",
    state: false,
  });
  const accept = links.mutation({}, () => Promise.reject(duplicate));
  expect(await accept(links.path(invite).slice(1), { name: "Ann" })).toMatchObject({
    reason: "taken",
    codes: { name: ["taken"] },
  });
});
