import type { Metadata } from "next";
import "./styles.css";

export const metadata: Metadata = { title: { default: "to-param", template: "%s · to-param" } };

export default function RootLayout({ children }: LayoutProps<"/">) {
  return (
    <html lang="en">
      <head>
        {/* An icon in the metadata is gone during a navigation, and a browser then asks for /favicon.ico. */}
        <link rel="icon" href="/icon.svg" />
      </head>
      <body>{children}</body>
    </html>
  );
}
