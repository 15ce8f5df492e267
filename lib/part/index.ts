// `part` as a module of its own, since esbuild can't drop the unused members of a re-exported one.
export {
  bigint,
  boolean,
  bytes,
  date,
  datetime,
  decimal,
  enum,
  float,
  int,
  month,
  objectId,
  string,
  time,
  uuid,
} from "../core/kinds/index.ts";
