import { MutationForm } from "@/components/mutation-form";
import { Submit } from "@/components/submit";
import { db } from "@/db";
import { Product } from "@/generated/identities";
import type { groups, products } from "@/resources";
import { toGlobalParam, toParam } from "@/routes";
import { pinGroup, pinProduct } from "./actions";

type Pinnable = Awaited<ReturnType<typeof products.load | typeof groups.load>>;

export async function PinButton({ record }: { record: Pinnable }) {
  const pin = await db.pin.findByKey([toGlobalParam(record)], { by: "target" });
  const action =
    record.$identity === "Product"
      ? pinProduct.bind(null, Product.by.uid.toParam(record))
      : pinGroup.bind(null, toParam(record));
  return (
    <MutationForm mutation={action} className="inline">
      {pin && <input type="hidden" name="unpin" />}
      <Submit className="quiet">{pin ? "Unpin" : "Pin"}</Submit>
    </MutationForm>
  );
}
