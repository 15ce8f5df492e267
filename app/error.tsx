"use client";

export default function ErrorPage({ retry }: { retry: () => void }) {
  return (
    <div className="empty" role="alert">
      <h1>Something went wrong</h1>
      <p>The server’s log has the cause.</p>
      <button onClick={retry}>Try again</button>
    </div>
  );
}
