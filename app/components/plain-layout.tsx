import type { ReactNode } from "react";

/** For pages that customers see. */
export function PlainLayout({ children }: { children: ReactNode }) {
  return (
    <>
      <header className="site">
        <span className="brand">to-param</span>
      </header>
      <main>{children}</main>
    </>
  );
}
