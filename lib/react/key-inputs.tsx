import type { ComponentProps, ReactNode } from "react";
import { asFields, type Fields } from "../core/fields.ts";
import { segmentFieldName } from "../core/form-fields.ts";
import type { AnyIdentity, KeySource } from "../core/identity-types.ts";
import { keyAttributes, type FormTarget } from "../routes/form-target.ts";
import { segmentWriters } from "../routes/paths.ts";
import type { Plan } from "../routes/plan.ts";
import type { AnyRoute, GivenSegments, ShapeOfRoute } from "../routes/route-types.ts";
import { identityOf, isRoute, planOf, type IdentityOf } from "../routes/route.ts";
import type { RouteShape } from "../routes/shape-types.ts";

/** The segments outside the key. They are required if the route has no other way to know them. */
export type SegmentProps<Shape extends RouteShape> = [Shape["given"]] extends [never]
  ? { readonly params?: GivenSegments<Shape> }
  : { readonly params: GivenSegments<Shape> };

interface ResourceWithForm {
  readonly "~form": FormTarget;
}

type TargetOf<T> = T extends { readonly "~form": FormTarget<infer Target> } ? Target : T;
type KeySourceOf<T> = NoInfer<KeySource<IdentityOf<TargetOf<T>>>>;

type RouteProps<T, Target = TargetOf<T>> = Target extends AnyRoute
  ? SegmentProps<ShapeOfRoute<Target>> & { value: ShapeOfRoute<Target>["row"] }
  : T extends ResourceWithForm
    ? { readonly params?: Readonly<Record<string, string | number>> }
    : unknown;

type KeyInputProps<T> = {
  readonly of: T;
  /** The id of the form, if the input is outside it. */
  readonly form?: string | undefined;
  readonly value: KeySourceOf<T>;
} & NoInfer<RouteProps<T>>;

/**
 * Tells a resource's action which record the form is about. Given a route, or in a server
 * component the resource itself, it also sends the segments outside the key. If `value` has its
 * primary key, the form can never change another row that later takes its slug.
 *
 * @example
 * ```tsx
 * import { Product } from "@/generated/identities";
 *
 * const input = <KeyInput of={Product} value={{ storeId: 7, sku: "MUG-01" }} />;
 * ```
 */
export function KeyInput<T extends AnyIdentity | AnyRoute | ResourceWithForm>(
  props: KeyInputProps<T>,
): ReactNode {
  const { of, value, form, params } = props as KeyInputProps<T> & { params?: Fields };
  const { identity, plan } = formTargetOf(of);
  return (
    <>
      <input type="hidden" form={form} {...keyAttributes(identity, value)} />
      {plan && segmentInputs(plan, { ...params }, form, asFields(value))}
    </>
  );
}

/** Selects a record for a bulk action. It takes an `input`'s other props, and needs a label. */
export function KeyCheckbox<I extends AnyIdentity | ResourceWithForm>({
  of,
  value,
  values,
  ...props
}: Omit<ComponentProps<"input">, "type" | "name" | "value"> & {
  readonly of: I;
  readonly value: KeySourceOf<I>;
  /** The `values` of `useMutation`, so that a failure keeps the tick with JavaScript off too. */
  readonly values?: Partial<Record<string, string | string[]>> | undefined;
}): ReactNode {
  const key = keyAttributes(formTargetOf(of).identity, value);
  const wasTicked = [values?.[key.name]].flat().includes(key.value);
  // React keeps a default that turns undefined, and the reset after a success would restore the tick.
  const unticked = props.checked === undefined && { defaultChecked: false };
  const ticked = wasTicked && { defaultChecked: true };
  return <input {...unticked} {...props} {...ticked} type="checkbox" {...key} />;
}

/** Sends only the segments outside the key, for a bulk action or one with a bound param. */
export function SegmentsInput<R extends AnyRoute>(props: {
  readonly of: R;
  readonly params: { readonly [Name in ShapeOfRoute<R>["outside"]]: string | number };
  readonly form?: string | undefined;
}): ReactNode {
  return segmentInputs(planOf(props.of), props.params, props.form, {});
}

function formTargetOf(of: AnyIdentity | AnyRoute | ResourceWithForm): FormTarget {
  if ("~form" in of) return of["~form"];
  return { identity: identityOf(of), plan: isRoute(of) ? planOf(of) : undefined };
}

function segmentInputs(plan: Plan, given: Fields, form: string | undefined, row: Fields) {
  return segmentWriters(plan, row, given)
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
