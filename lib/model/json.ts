import { setOwn } from '../shared/own';

export type Json = string | number | boolean | null | Json[] | JsonObject;

export interface JsonObject {
  [key: string]: Json | undefined;
}

export type JsonPath = readonly (string | number)[];

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The accessors below forgive a wrong shape, since files are often edited by hand. */
export function valueAt(value: Json | undefined, ...keys: string[]): Json | undefined {
  return descend(value, keys);
}

function descend(value: Json | undefined, keys: readonly string[]): Json | undefined {
  let current = value;
  for (let index = 0; index < keys.length && current !== undefined; index++) {
    const key = keys[index] ?? '';
    current = isObject(current) && Object.hasOwn(current, key) ? current[key] : undefined;
  }
  return current;
}

export function objectAt(value: Json | undefined, ...keys: string[]): JsonObject {
  const found = descend(value, keys);
  return isObject(found) ? found : {};
}

export function stringAt(value: Json | undefined, ...keys: string[]): string | undefined {
  const found = descend(value, keys);
  return typeof found === 'string' ? found : undefined;
}

export function numberAt(value: Json | undefined, ...keys: string[]): number | undefined {
  const found = descend(value, keys);
  return typeof found === 'number'
    ? found
    : typeof found === 'string' && /^-?\d+$/.test(found)
      ? Number(found)
      : undefined;
}

export function arrayAt(value: Json | undefined, ...keys: string[]): Json[] {
  const found = descend(value, keys);
  return Array.isArray(found) ? found : [];
}

export function objectsAt(value: Json | undefined, ...keys: string[]): JsonObject[] {
  const found = descend(value, keys);
  return Array.isArray(found) ? found.filter(isObject) : [];
}

export function entriesOf(object: JsonObject): [string, Json][] {
  const entries: [string, Json][] = [];
  for (const key in object) {
    const value = object[key];
    if (value !== undefined) entries.push([key, value]);
  }
  return entries;
}

export function mapValues<In, Out>(
  object: Readonly<Record<string, In | undefined>>,
  map: (value: In, key: string) => Out,
): Record<string, Out> {
  const mapped: Record<string, Out> = {};
  for (const key in object) {
    const value = object[key];
    if (value !== undefined) setOwn(mapped, key, map(value, key));
  }
  return mapped;
}

/** Nothing, or only containers of nothing. */
export function isEmpty(value: Json | undefined): boolean {
  return value === undefined || value === null || (typeof value === 'object' && Object.values(value).every(isEmpty));
}

export function unlessEmpty<T extends object>(value: T | undefined): T | undefined {
  return value && Object.keys(value).length > 0 ? value : undefined;
}

/** Calls `visit` for a value and everything in it, unless `visit` returns false. The path is valid during the call only. */
export function walkJson(
  value: Json | undefined,
  visit: (value: Json, path: JsonPath) => unknown,
  path: (string | number)[] = [],
): void {
  if (value === undefined || visit(value, path) === false || typeof value !== 'object' || value === null) return;
  const depth = path.length;
  if (Array.isArray(value)) {
    for (let index = 0; index < value.length; index++) {
      path[depth] = index;
      walkJson(value[index], visit, path);
    }
  } else {
    for (const key in value) {
      path[depth] = key;
      walkJson(value[key], visit, path);
    }
  }
  if (path.length > depth) path.pop();
}

/** The path is valid during the call only. */
export function mapStrings(value: Json, map: (text: string, path: JsonPath) => Json): Json {
  const path: (string | number)[] = [];
  const mapWhole = (json: Json): Json => {
    if (typeof json === 'string') return map(json, path);
    return Array.isArray(json) ? json.map(mapPart) : isObject(json) ? mapValues(json, mapPart) : json;
  };
  const mapPart = (json: Json, key: string | number): Json => {
    path.push(key);
    const mapped = mapWhole(json);
    path.pop();
    return mapped;
  };
  return mapWhole(value);
}

/** JSON Merge Patch (RFC 7386): objects merge, null removes, anything else replaces. */
export function mergePatch(target: JsonObject, patch: JsonObject): JsonObject {
  const merged = new Map(entriesOf(target));
  for (const [key, value] of entriesOf(patch)) {
    if (value === null) merged.delete(key);
    else merged.set(key, isObject(value) ? mergePatch(objectAt(target, key), value) : value);
  }
  return Object.fromEntries(merged);
}

export function showPath(path: JsonPath): string {
  return path.map((key, index) => (typeof key === 'number' ? `[${key}]` : index === 0 ? key : `.${key}`)).join('');
}
