import Link from "next/link";
import { currentUser } from "@/lib/session";
import { switchUser } from "./actions";
import { SubmitButton } from "./submit-button";
import "./styles.css";

export const metadata = { title: "Projects" };

export default async function RootLayout({ children }: LayoutProps<"/">) {
  const { id } = await currentUser();
  const other = id === "owner" ? "guest" : "owner";
  return (
    <html lang="en">
      <head>
        <link rel="icon" href="data:," />
      </head>
      <body>
        <header>
          <Link href="/">Orgs of {id}</Link>
          <form action={switchUser}>
            <input type="hidden" name="user" value={other} />
            <SubmitButton>Switch to {other}</SubmitButton>
          </form>
        </header>
        <main>{children}</main>
      </body>
    </html>
  );
}
