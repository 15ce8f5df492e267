import { expect, test } from "vitest";
import { datasource, project } from "./support/project.ts";

test.each(["init", "scaffold", "check"])("%s has help, which needs no project", async (name) => {
  const { run } = project({}, { installed: false });
  expect((await run("--help")).stdout).toContain(`  ${name} `);
  expect(await run(name, "--help")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`Usage: to-param ${name}`),
  });
});

test("prints its version", async () => {
  expect((await project({}).run("--version")).stdout).toMatch(/^\d+\.\d+\.\d+/);
});

test.each([
  [["chek"], 'there is no command "chek"'],
  [["check", "--jsn"], "Unknown option '--jsn'. See `to-param check --help`."],
  [["check", "--url", ""], "--url is empty"],
  [["check", "--url", "file:a", "--client", "b"], "not both"],
  [["scaffold"], "name one model"],
  [["init", "--schema", "gone.prisma"], "--schema names gone.prisma, and there is no schema there"],
  [["check", "--url", "file:a"], "Install @prisma/adapter-libsql, or pass --client <file>."],
])("%j fails with the cause", async (args, message) => {
  const { run } = project({ "schema.prisma": datasource() }, { installed: false });
  const { status, stdout, stderr } = await run(...args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toContain(message);
  expect(stderr).not.toContain("    at ");
});
