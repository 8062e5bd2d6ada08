/** An entry of a table whose keys are names from outside, of which `toString` and `constructor` are two. */
export function own<T>(table: Readonly<Record<string, T>> | undefined, name: string): T | undefined {
  return table && Object.hasOwn(table, name) ? table[name] : undefined;
}

/** The same, in any letter case. */
export function ownInAnyCase<T>(table: Readonly<Record<string, T>> | undefined, name: string): T | undefined {
  return own(table, name) ?? Object.entries(table ?? {}).find(([key]) => key.toLowerCase() === name.toLowerCase())?.[1];
}

/** Assigns any key as data, even `__proto__`. */
export function setOwn<T>(object: Record<string, T>, key: string, value: T): void {
  if (key !== '__proto__') object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}
