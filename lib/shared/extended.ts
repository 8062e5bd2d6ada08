/**
 * `{ ...base, ...more }` for hot paths. On Node 20, a literal that starts with a spread and then adds a key gives each
 * object a hidden class of its own, which slows all code that reads it. Not for keys that users choose.
 */
export function extended<T extends object>(base: T, more: Partial<T>): T {
  return Object.assign({}, base, more);
}
