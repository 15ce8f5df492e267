import { KeyCard } from "@/components/key-card";
import { Order, OrderLine } from "@/generated/identities";
import { lines } from "@/resources";
import { RecordLink } from "@/routes";
import { InListLink } from "@/stores/in-list-link";
import { ProductLink } from "../../../product-link";

type Props = PageProps<"/stores/[storeId]/orders/[orderNumber]/lines/[id]">;

export const metadata = { title: "Order line" };

export default async function LinePage({ params }: Props) {
  const line = await lines.load(params);
  const order = Order.tag(OrderLine.parent(line, "order"));
  const product = OrderLine.parent(line, "product");
  return (
    <>
      <h1>{line.description}</h1>
      <p>
        {line.quantity} × <ProductLink line={line} />, on{" "}
        <RecordLink to={order} anchor={line}>
          line {line.position} of order {order.number}
        </RecordLink>
      </p>
      {product && (
        <p>
          <InListLink product={product} />
        </p>
      )}
      <KeyCard record={line} />
    </>
  );
}
