import Link from "next/link";
import { UserSwitch } from "./user-switch";
import "./styles.css";

export const metadata = { title: "Nine pages" };

export default function RootLayout({ children }: LayoutProps<"/">) {
  return (
    <html lang="en">
      <head>
        <link rel="icon" href="data:," />
      </head>
      <body>
        <header>
          <Link href="/">Nine pages</Link>
          <UserSwitch />
        </header>
        <main>{children}</main>
      </body>
    </html>
  );
}
