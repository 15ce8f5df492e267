import { domId, toKey, toParam } from "@/routes";

export function KeyCard({ record }: { record: Parameters<typeof toParam>[0] }) {
  return (
    <dl className="card keys" aria-label="Identity">
      <dt>Key</dt>
      <dd>{JSON.stringify(toKey(record))}</dd>
      <dt>Param</dt>
      <dd>{toParam(record)}</dd>
      <dt>DOM id</dt>
      <dd>{domId(record)}</dd>
    </dl>
  );
}
