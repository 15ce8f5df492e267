import Link from "next/link";
import { KeyCard } from "@/components/key-card";
import { receipts } from "@/receipts/receipts";
import { orders } from "@/resources";
import { domId, RecordLink } from "@/routes";
import { ProductLink } from "../product-link";
import { QuantityForm } from "../quantity-form";

type Props = PageProps<"/stores/[storeId]/orders/[orderNumber]">;

export async function generateMetadata({ params }: Props) {
  return { title: `Order ${(await orders.load(params)).number}` };
}

export default async function OrderPage({ params }: Props) {
  const order = await orders.load(params);
  const isEditable = await orders.can("update", order);
  return (
    <>
      <div className="heading">
        <h1>Order {order.number}</h1>
        {isEditable && (
          <Link href={receipts.path(order)} prefetch={false} className="button quiet">
            Receipt link
          </Link>
        )}
      </div>
      <KeyCard record={order} />
      <table>
        <thead>
          <tr>
            <th>Line</th>
            <th>Product</th>
            <th>Quantity</th>
          </tr>
        </thead>
        <tbody>
          {order.lines.map((line) => (
            <tr key={line.position} id={domId(line)}>
              <td className="wraps">
                <RecordLink to={line}>
                  {line.position}. {line.description}
                </RecordLink>
              </td>
              <td className="wraps">
                <ProductLink line={line} />
              </td>
              <td>{isEditable ? <QuantityForm line={line} /> : line.quantity}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}
