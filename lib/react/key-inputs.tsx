import type { ComponentProps, ReactNode } from "react";
import { asFields, type Fields } from "../core/fields.ts";
import { keyFieldName, segmentFieldName } from "../core/form-fields.ts";
import type { AnyIdentity, KeySource } from "../core/identity-types.ts";
import { untyped } from "../core/identity.ts";
import { segmentWriters } from "../routes/paths.ts";
import type { AnyRoute, GivenSegments, ShapeOfRoute } from "../routes/route-types.ts";
import { identityOf, isRoute, planOf, type IdentityOf } from "../routes/route.ts";
import type { RouteShape } from "../routes/shape-types.ts";

/** The segments outside the key. They are required if the route has no other way to know them. */
export type SegmentProps<Shape extends RouteShape> = [Shape["given"]] extends [never]
  ? { readonly params?: GivenSegments<Shape> }
  : { readonly params: GivenSegments<Shape> };

type KeyInputProps<T> = {
  readonly of: T;
  /** The id of the form, if the input is outside it. */
  readonly form?: string | undefined;
  readonly value: NoInfer<KeySource<IdentityOf<T>>>;
} & NoInfer<
  T extends AnyRoute ? SegmentProps<ShapeOfRoute<T>> & { value: ShapeOfRoute<T>["row"] } : unknown
>;

/**
 * Tells a resource's action which record the form is about. Given a route, it also sends the
 * segments outside the key.
 *
 * @example
 * ```tsx
 * import { Product } from "@/generated/identities";
 *
 * const input = <KeyInput of={Product} value={{ storeId: 7, sku: "MUG-01" }} />;
 * ```
 */
export function KeyInput<T extends AnyIdentity | AnyRoute>(props: KeyInputProps<T>): ReactNode {
  const { of, value, form, params } = props as KeyInputProps<T> & { params?: Fields };
  return (
    <>
      <input type="hidden" form={form} {...keyAttributes(identityOf(of), value)} />
      {isRoute(of) && segmentInputs(of, { ...params }, form, asFields(value))}
    </>
  );
}

/** Selects a record for a bulk action. It takes an `input`'s other props, and needs a label. */
export function KeyCheckbox<I extends AnyIdentity>({
  of,
  value,
  ...props
}: Omit<ComponentProps<"input">, "type" | "name" | "value"> & {
  readonly of: I;
  readonly value: NoInfer<KeySource<I>>;
}): ReactNode {
  return <input {...props} type="checkbox" {...keyAttributes(of, value)} />;
}

/** Sends only the segments outside the key, for a bulk action or one with a bound param. */
export function SegmentsInput<R extends AnyRoute>(props: {
  readonly of: R;
  readonly params: { readonly [Name in ShapeOfRoute<R>["outside"]]: string | number };
  readonly form?: string | undefined;
}): ReactNode {
  return segmentInputs(props.of, props.params, props.form, {});
}

function keyAttributes(identity: AnyIdentity, value: unknown) {
  return { name: keyFieldName(identity), value: untyped(identity).toParam(value) };
}

function segmentInputs(route: AnyRoute, given: Fields, form: string | undefined, row: Fields) {
  return segmentWriters(planOf(route), row, given)
    .filter(({ segment }) => segment.isOutside)
    .map(({ segment: { name }, write }) => (
      <input
        key={name}
        type="hidden"
        form={form}
        name={segmentFieldName(name)}
        value={write().join("/")}
      />
    ));
}
