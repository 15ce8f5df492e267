import Link from "next/link";
import { around } from "to-param";
import { KeyInput } from "to-param/react";
import { KeyCard } from "@/components/key-card";
import { MutationForm } from "@/components/mutation-form";
import { Submit } from "@/components/submit";
import { db } from "@/db";
import { money } from "@/format";
import { Event } from "@/generated/identities";
import { eventGroups } from "@/groupings";
import { PinButton } from "@/pins/pin-button";
import { groups } from "@/resources";
import { EventGroup } from "@/routes";
import { isEditor } from "@/session";
import { markReviewed } from "../actions";

type Props = PageProps<"/event_groups/[id]">;

export async function generateMetadata({ params }: Props) {
  const { source, date } = await groups.load(params);
  return { title: `${source} on ${date}` };
}

export default async function GroupPage({ params }: Props) {
  const group = await groups.load(params);
  const events = await db.event.findMany({
    where: eventGroups.where(group),
    orderBy: { occurredAt: "asc" },
  });

  return (
    <>
      <div className="heading">
        <h1>
          {group.source} <span className="muted nowrap">{group.date}</span>
        </h1>
        {(await isEditor()) && (
          <div className="inline">
            <PinButton record={group} />
            <MutationForm mutation={markReviewed} className="inline">
              <KeyInput of={EventGroup} value={group} />
              <input
                type="hidden"
                name="lastShown"
                value={Math.max(...events.map(({ id }) => id))}
              />
              <Submit disabled={events.every((event) => event.reviewed)}>Mark reviewed</Submit>
            </MutationForm>
          </div>
        )}
      </div>
      <p>
        <Link href={{ pathname: "/event_groups", ...around(EventGroup, group) }}>
          Show in the list of groups
        </Link>
      </p>
      <KeyCard record={group} />
      <table>
        <thead>
          <tr>
            <th>UTC</th>
            <th>Event</th>
            <th className="number">Status</th>
          </tr>
        </thead>
        <tbody>
          {events.map((event) => (
            <tr key={event.id} id={Event.domId(event)}>
              <td className="nowrap">{event.occurredAt.toISOString().slice(11, 16)}</td>
              <td className="wraps">{event.title}</td>
              <td className="number">
                <span className={event.reviewed ? "badge done" : "badge"}>
                  {event.reviewed ? "Reviewed" : "Open"}
                </span>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {group.sum.cost > 0 && <p className="muted">Reported cost: {money(group.sum.cost)}</p>}
    </>
  );
}
