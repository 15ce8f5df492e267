import type { Metadata } from "next";
import "./styles.css";

export const metadata: Metadata = { title: { default: "to-param", template: "%s · to-param" } };

export default function RootLayout({ children }: LayoutProps<"/">) {
  return (
    <html lang="en">
      <body>{children}</body>
    </html>
  );
}
