import { cookies } from "next/headers";
import { redirect } from "next/navigation";
import { db } from "@/db";
import { Store } from "@/generated/identities";
import { editedStore, ROLE_COOKIE } from "@/session";
import { Submit } from "./submit";

async function switchRole(form: FormData) {
  "use server";
  const store = Store.fromParam(form.get("role"));
  const role = store ? Store.toParam(store) : "viewer";
  (await cookies()).set(ROLE_COOKIE, role, { httpOnly: true, sameSite: "lax" });
  redirect("/stores");
}

export async function RoleSwitch() {
  const edited = await editedStore();
  const role = edited ? Store.toParam(edited) : "viewer";
  const stores = await db.store.findMany();
  return (
    <form action={switchRole} className="inline">
      <label htmlFor="role">Stand-in login</label>
      <select id="role" name="role" key={role} defaultValue={role}>
        <option value="viewer">Viewer</option>
        {stores.map((store) => (
          <option key={store.id} value={Store.toParam(store)}>
            Editor of {store.name}
          </option>
        ))}
      </select>
      <Submit className="quiet">Switch</Submit>
    </form>
  );
}
