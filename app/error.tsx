"use client";

import { PlainLayout } from "./components/plain-layout";

export default function ErrorPage({ retry }: { retry: () => void }) {
  return (
    <PlainLayout>
      <div className="empty" role="alert">
        <h1>Something went wrong</h1>
        <p>The server’s log has the cause.</p>
        <button onClick={retry}>Try again</button>
      </div>
    </PlainLayout>
  );
}
