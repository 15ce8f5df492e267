import Link from "next/link";
import { PlainLayout } from "./components/plain-layout";

export default function NotFound() {
  return (
    <PlainLayout>
      <div className="empty">
        <h1>Not found</h1>
        <p>There is no such page, or it is not open to you.</p>
        <Link href="/">Back to the start</Link>
      </div>
    </PlainLayout>
  );
}
