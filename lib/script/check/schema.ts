import { hasMarker } from '../../shared/deploy-time';
import type { DataType, Field } from './types';

export interface Column extends Field {
  /** The name in lower case, as columns are found. */
  readonly key: string;
  /** The step that made or last aliased the column: its qualifier. */
  readonly origin: string;
  /** A pattern that could not be worked out may or may not have kept it. */
  readonly uncertain?: boolean;
}

/** What is known of the rows of a stream. */
export interface Schema {
  readonly columns: readonly Column[];
  /** An expression may name columns that are not listed. */
  readonly open: boolean;
  /** Rows may carry columns beyond the projection, which only patterns and `byName` can reach. */
  readonly drifts: boolean;
  /** Rows may be marked for update or deletion. */
  readonly marked: boolean;
}

export const NO_COLUMNS: Schema = { columns: [], open: false, drifts: false, marked: false };
export const ANY_COLUMNS: Schema = { columns: [], open: true, drifts: true, marked: true };

export function makeColumn(name: string, type: DataType, origin: string, uncertain = false): Column {
  return { name, type, key: name.toLowerCase(), origin, uncertain };
}

export function columnsFrom(fields: readonly Field[], origin: string): Column[] {
  return fields.map(({ name, type }) => makeColumn(name, type, origin));
}

export function columnsNamed(schema: Schema, name: string): Column[] {
  const key = name.toLowerCase();
  return schema.columns.filter((column) => column.key === key);
}

export function columnNames(schema: Schema): string[] {
  return [...new Set(schema.columns.map((column) => column.name))];
}

/** Adds columns. One that exists is overwritten in place, and so are its namesakes from a join. */
export function withColumns(schema: Schema, added: readonly Column[], open = false): Schema {
  const fresh = new Map<string, Column>();
  added.forEach((column) => fresh.set(column.key, column));
  const { drifts, marked } = schema;
  const isOpen = schema.open || open || added.some(({ name }) => hasMarker(name));
  if (!schema.columns.some(({ key }) => fresh.has(key)))
    return { columns: schema.columns.concat([...fresh.values()]), open: isOpen, drifts, marked };
  const pending = new Map(fresh);
  const columns: Column[] = [];
  for (const column of schema.columns) {
    const replacement = fresh.get(column.key);
    // What becomes of the second namesake is undocumented, so it stays reachable and raises no alarm.
    columns.push(
      !replacement
        ? column
        : pending.delete(column.key)
          ? replacement
          : { ...column, type: replacement.type, uncertain: true },
    );
  }
  for (const column of pending.values()) columns.push(column);
  return { columns, open: isOpen, drifts, marked };
}

export function sideBySide(schemas: readonly Schema[]): Schema {
  if (schemas.length <= 1) return schemas[0] ?? NO_COLUMNS;
  // Joining a stream to itself again and again must not double the list each time.
  const columns = new Set(NO_COLUMNS.columns.concat(...schemas.map((schema) => schema.columns)));
  return {
    columns: [...columns],
    open: schemas.some((schema) => schema.open),
    drifts: schemas.some((schema) => schema.drifts),
    marked: schemas.some((schema) => schema.marked),
  };
}
