import Link from "next/link";

export default function NotFound() {
  return (
    <div className="empty">
      <h1>Not found</h1>
      <p>There is no such record, or your role can’t reach it.</p>
      <Link href="/">Back to the start</Link>
    </div>
  );
}
