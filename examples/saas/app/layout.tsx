import Link from "next/link";
import { UserSwitch } from "./user-switch";
import "./styles.css";

export const metadata = { title: "Nine pages", icons: "data:," };

export default function RootLayout({ children }: LayoutProps<"/">) {
  return (
    <html lang="en">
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
