import { cookies } from "next/headers";
import { redirect } from "next/navigation";
import { db } from "@/lib/db";
import { USER_COOKIE, userId } from "@/lib/session";

async function switchUser(form: FormData) {
  "use server";
  const id = form.get("user");
  const user = typeof id === "string" && (await db.user.findUnique({ where: { id } }));
  if (user) (await cookies()).set(USER_COOKIE, user.id);
  redirect("/");
}

export async function UserSwitch() {
  const current = await userId();
  const users = await db.user.findMany();
  return (
    <form key={current} action={switchUser}>
      <select name="user" aria-label="User" defaultValue={current}>
        {users.map(({ id }) => (
          <option key={id}>{id}</option>
        ))}
      </select>{" "}
      <button>Switch user</button>
    </form>
  );
}
