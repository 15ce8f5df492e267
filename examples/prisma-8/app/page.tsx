import Link from "next/link";
import { orgs } from "@/lib/resources";
import { orgRoute } from "@/lib/routes";

export default async function Page() {
  return (
    <>
      <h1>Your orgs</h1>
      <ul>
        {(await orgs.all()).map((org) => (
          <li key={org.id}>
            <Link href={orgRoute.path(org)}>{org.slug}</Link>
          </li>
        ))}
      </ul>
    </>
  );
}
