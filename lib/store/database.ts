/** What a database can do through its data layer. The engine asks these, and never which database it is. */
export interface Database {
  /** Whether an ascending order ends with the nulls, unless it is told otherwise. */
  readonly sortsNullsLast: boolean;
  /** Whether it keeps a foreign key from naming a missing row. */
  readonly enforcesForeignKeys: boolean;
  /** Whether a 4-byte float is rounded as it is read, so that it can't be found again. */
  readonly roundsShortFloats: boolean;
  /** Whether an included to-one relation takes a filter even if it is required, and is then null. */
  readonly filtersRequiredRelations: boolean;
  /** Whether an update may state the primary key that its row has already. */
  readonly takesOwnPrimaryKey: boolean;
  /** How many values one statement may bind. */
  readonly maxParameters: number;
}
