import type { CollectionRowOf, HasRow } from "@prisma/orm-postgres/orm-client";
import type { Flat } from "../../core/key-types.ts";
import type {
  BesideRows,
  CommonFinderOptions,
  FinderWhere,
  FindersOptions,
  IfNarrower,
  ListOptions,
} from "../../engine/finder-options.ts";
import type { Guard, Ruled, StatedWrites } from "../../engine/rules/related-types.ts";
import type { FiltersOfRule, Rule } from "../../engine/rules/rule-types.ts";
import type { Finder, FinderTypes, Unless } from "../../finder/finder-types.ts";
import type { KnownResult } from "../../finder/stray-types.ts";
import type { AttributeRules } from "../../store/table/table.ts";
import type { ClosedIn, VisibleRow } from "./included-types.ts";
import type {
  AnyModel,
  ChangedValues,
  CollectionOfModel,
  ModelsIn,
  NewValues,
  ParentNames,
  PlainRow,
  RowCondition,
  RowFilter,
  RowOrder,
  RowTest,
  RowValues,
} from "./model-types.ts";

export type ContractRules<Models, Viewer> = {
  readonly [Name in keyof Models]?: Models[Name] extends infer M extends AnyModel
    ? Rule<RowFilter<M>, ParentNames<M>, keyof PlainRow<M> & string, Viewer>
    : never;
};

/** TypeScript checks no function's result for extra properties. */
type FilterProblem<Name extends string, M extends AnyModel, Given> = Given extends null | RowTest<M>
  ? never
  : Given extends Function
    ? `The rule for ${Name} gives a function that returns no condition.`
    : [Exclude<keyof Given, keyof PlainRow<M>>] extends [never]
      ? Given extends RowFilter<M>
        ? never
        : `The rule for ${Name} gives a field a value of the wrong type.`
      : `The rule for ${Name} names ${Exclude<keyof Given, keyof PlainRow<M>> & string}, and there is no such column.`;

type ProblemsOfRules<Models, Rules> = {
  [Name in keyof Rules & string]-?: {} extends Pick<Rules, Name>
    ? never
    : Models extends Record<Name, infer M extends AnyModel>
      ? FilterProblem<Name, M, FiltersOfRule<Rules[Name]>>
      : `There is a rule for ${Name}, and no such model.`;
}[keyof Rules & string];

/** The rules if each is a filter of its model, and else a sentence that says what is wrong. */
export type SoundRules<Models, Rules> = Rules & Unless<ProblemsOfRules<Models, Rules>>;

/** A function that calls `select` or `include` on a model's collection, and returns the result. */
type Fragment<M extends AnyModel, Result = HasRow> = (rows: CollectionOfModel<M>) => Result;

type RowOfFragment<M extends AnyModel, Result> = [Result] extends [HasRow]
  ? CollectionRowOf<Result>
  : PlainRow<M>;

/** An `include` adds its relations to what a `select` has chosen. */
type RowOfBoth<M extends AnyModel, Select, Include> = [Include] extends [HasRow]
  ? [Select] extends [HasRow]
    ? Flat<CollectionRowOf<Select> & Omit<CollectionRowOf<Include>, keyof PlainRow<M>>>
    : CollectionRowOf<Include>
  : RowOfFragment<M, Select>;

type ResultOf<Options, Name extends string, Otherwise> =
  Options extends Record<Name, (rows: never) => infer Result> ? Result : Otherwise;

type ListedRowOf<M extends AnyModel, Select, Options> = RowOfBoth<
  M,
  ResultOf<Options, "select", Select>,
  ResultOf<Options, "include", undefined>
>;

type PathFrom<M extends AnyModel> =
  | (keyof M["objects"] & string)
  | `${keyof M["objects"] & string}.${string}`;

interface ContractFinderOptions<
  M extends AnyModel,
  Narrowing,
  Select,
  Include,
  Sort extends string,
  Unfiltered,
> extends CommonFinderOptions<Narrowing, RowOrder<M>, Sort, Unfiltered> {
  /** The fields to read, as in `(task) => task.select("title")`. The key, and what the path needs of the parents, are always read. */
  readonly select?: Fragment<M, Select>;
  /** Relations for `load`, `handler` and one row's mutation, as in `(task) => task.include("assignee")`. Lists and bulk calls leave them out. */
  readonly include?: Fragment<M, Include>;
}

interface ContractRowTypes<
  G extends Guard,
  M extends AnyModel,
  Viewer,
  Select,
  Include,
  Sort extends string,
> extends FinderTypes {
  readonly name: M["name"];
  readonly row: VisibleRow<G, M, RowOfBoth<M, Select, Include>>;
  readonly bulkRow: VisibleRow<G, M, RowOfFragment<M, Select>>;
  readonly sort: Sort;
  readonly viewer: Viewer;
  readonly listOptions: ListOptions<RowFilter<M>> & {
    /** Relations to load. The finder's own `include` does not apply to lists. */
    readonly include?: Fragment<M>;
    /** The fields to read, in place of the finder's. What the path needs is always read. */
    readonly select?: Fragment<M>;
  };
  readonly listed: VisibleRow<G, M, ListedRowOf<M, Select, this["options"]>>;
  readonly listProblem: ClosedIn<G, M, ListedRowOf<M, Select, this["options"]>>;
  readonly ruled: Ruled<G["rules"]>;
  readonly unfiltered: G["unfiltered"];
  readonly data: ChangedValues<M>;
  readonly newData: NewValues<M>;
  readonly stated: StatedWrites<G["rules"], M>;
  readonly where: RowFilter<M>;
  readonly field: keyof PlainRow<M> | keyof M["objects"] | "$identity";
  readonly lookalike: Lookalikes<ModelsIn<M["db"]>, PlainRow<M>>;
}

type Lookalikes<Models, Own> = {
  [Name in keyof Models]: Models[Name] extends AnyModel
    ? IfNarrower<PlainRow<Models[Name]>, Own>
    : never;
}[keyof Models];

type OwnWhere<M extends AnyModel, Viewer> = FinderWhere<RowFilter<M>, Viewer, RowValues<M>>;

/** The finders of one model. */
interface FindersOfModel<Rules, M extends AnyModel, Viewer> extends BesideRows<
  M["name"],
  RowFilter<M>,
  RowCondition<M>,
  Viewer,
  RowValues<M>
> {
  /** A finder of its rows, for `resource`. It learns the key and the parents from the route. */
  <
    Select extends HasRow | undefined = undefined,
    Include extends HasRow | undefined = undefined,
    Sort extends string = never,
    Unfiltered extends PathFrom<M> = never,
    Narrowing extends OwnWhere<M, Viewer> = OwnWhere<M, Viewer>,
  >(
    options?: ContractFinderOptions<M, Narrowing, Select, Include, Sort, Unfiltered> &
      KnownResult<Narrowing, RowValues<M>> &
      NoInfer<
        Unless<ClosedIn<{ rules: Rules; unfiltered: Unfiltered }, M, RowOfBoth<M, Select, Include>>>
      >,
  ): Finder<
    ContractRowTypes<{ rules: Rules; unfiltered: Unfiltered }, M, Viewer, Select, Include, Sort>
  >;
}

/** What `finders` gives: a function for each model that has a rule. */
export type Finders<Db, Rules, Viewer = undefined> = {
  readonly [Name in Ruled<Rules> & keyof ModelsIn<Db>]: ModelsIn<Db>[Name] extends infer M extends
    AnyModel
    ? FindersOfModel<Rules, M, Viewer>
    : never;
};

export interface ContractFindersOptions<Models, Viewer> extends FindersOptions<
  keyof Models,
  Viewer
> {
  /** Rules from `to-param/attributes`, applied to every create and update that a resource makes. */
  readonly attributes?: { readonly [Name in keyof Models]?: AttributeRules };
}
