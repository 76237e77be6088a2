// The cells of `console.table`.
import { printing } from "sojourn:natives";
import { type Dictionary, isObject } from "../conversions.ts";

function cell(value: unknown): string {
  const crowded = isObject(value) && !Array.isArray(value) && Object.keys(value).length > 2;
  return printing.inspect(value, crowded ? -1 : 0).replace(/\n */g, " ");
}

function collectionRows(collection: Map<unknown, unknown> | Set<unknown>): string[][] {
  const keyed = collection instanceof Map;
  const rows = [keyed ? ["(iteration index)", "Key", "Values"] : ["(iteration index)", "Values"]];
  for (const [key, value] of collection.entries())
    rows.push([`${rows.length - 1}`, ...(keyed ? [cell(key)] : []), cell(value)]);
  return rows;
}

/** A row for each property of `data`, and a column for each property of those. Primitives go in a last one. */
function recordRows(data: Dictionary, wanted: string[] | undefined): string[][] {
  const records = Object.entries(data);
  const found: Dictionary = {};
  for (const [, record] of records)
    for (const key of isObject(record) ? Object.keys(record) : []) found[key] = true;
  const columns = wanted?.map(String) ?? Object.keys(found);
  const hasPrimitives = wanted === undefined && records.some(([, record]) => !isObject(record));

  const rows = [["(index)", ...columns, ...(hasPrimitives ? ["Values"] : [])]];
  for (const [index, record] of records) {
    const cells = columns.map((key) =>
      isObject(record) && Object.hasOwn(record, key) ? cell(record[key]) : "",
    );
    if (hasPrimitives) cells.push(isObject(record) ? "" : cell(record));
    rows.push([index, ...cells]);
  }
  return rows;
}

export function formatTable(data: Dictionary, columns: string[] | undefined): string {
  const isCollection = data instanceof Map || data instanceof Set;
  return printing.drawTable(isCollection ? collectionRows(data) : recordRows(data, columns));
}
