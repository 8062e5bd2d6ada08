import { type IResolveContext, Tokenization } from 'cdktf';
import { mapChanged, mapChangedValues } from '../model/collections';
import { mapValues } from '../model/json';
import { Deferred, isUnresolved, mayHoldNumberToken } from './tokens';

/**
 * What costs most in the synth of a large factory, and how the library avoids it. This file alone leans on the insides of
 * the framework, so it does that only in the versions on which both paths are tested to give the same bytes.
 */

const TESTED_VERSIONS = ['cdktf 0.21.0', 'cdktn 0.24.0'];

function frameworkVersion(): string {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- a later version may not export its manifest
    const { name, version } = require('cdktf/package.json') as Record<string, string>;
    return `${name} ${version}`;
  } catch {
    return 'unknown';
  }
}

const IS_TESTED = TESTED_VERSIONS.includes(frameworkVersion());

/** V8 may hold joined text in two bytes a character, and one such string doubles the size of the whole output. */
export function compact(text: string): string {
  return /[\u0100-\uffff]/.test(text) ? text : Buffer.from(text, 'latin1').toString('latin1');
}

/** A binding records a stack trace for each of its nested blocks, which no error of ours would show. */
export function withoutStackTraces<T>(make: () => T): T {
  if (!IS_TESTED) return make();
  // eslint-disable-next-line @typescript-eslint/unbound-method -- it is only put back
  const { captureStackTrace } = Error;
  Error.captureStackTrace = () => undefined;
  try {
    return make();
  } finally {
    Error.captureStackTrace = captureStackTrace;
  }
}

type ByName<T> = Record<string, T>;

/**
 * Spares CDKTF's resolver its three walks through what `toTerraform()` gives, in which it searches every key and string
 * for four kinds of token.
 */
export function resolvingItself(fragment: object): object {
  if (!IS_TESTED) return fragment;
  return withResolver(fragment, (context) => {
    const result = resolve({ ...fragment }, context) as { resource?: ByName<ByName<object>> };
    // The last walk is through the whole stack, after its overrides, which cannot be merged into a token.
    if (context.preparing || !result.resource || hasOverrides(context.scope)) return result;
    const finished = (attributes: object): object => withResolver({ ...attributes }, () => attributes);
    return { ...result, resource: mapValues(result.resource, (instances) => mapValues(instances, finished)) };
  });
}

/**
 * CDKTF takes anything with a `resolve` method for a token, and does not look into what a post-processor returns. The
 * method is not enumerable, so to all other readers the object stays plain data.
 */
function withResolver(data: object, produce: (context: IResolveContext) => unknown): object {
  return Object.defineProperty(data, 'resolve', {
    value(context: IResolveContext): undefined {
      const result = produce(context);
      context.registerPostProcessor({ postProcess: () => result });
    },
  });
}

/** Of a stack or a resource. Where that cannot be told, the answer is the safe one. */
export const hasOverrides = (holder: object): boolean =>
  !IS_TESTED || Object.keys(Reflect.get(holder, 'rawOverrides') as object).length > 0;

const isToken = (value: unknown): boolean =>
  typeof value === 'string'
    ? value.includes('TfToken[') || mayHoldNumberToken(value)
    : typeof value === 'number' && isUnresolved(value);

function resolve(value: unknown, context: IResolveContext): unknown {
  if (value instanceof Deferred) return resolve(value.resolve(context), context);
  if (typeof value !== 'object' || value === null) return isToken(value) ? context.resolve(value) : value;
  if (Array.isArray(value)) {
    if (value.some(isToken)) return context.resolve(value);
    const items = mapChanged<unknown>(value, (item) => resolve(item, context));
    return items.includes(undefined) ? items.filter((item) => item !== undefined) : items;
  }
  if (Object.getPrototypeOf(value) !== Object.prototype || Tokenization.isResolvable(value))
    return context.resolve(value);
  for (const key in value) if (isToken(key)) return context.resolve(value);
  let hasGaps = false;
  const result = mapChangedValues(value as Record<string, unknown>, (item) => {
    const resolved = resolve(item, context);
    hasGaps ||= resolved === undefined;
    return resolved;
  });
  return hasGaps ? mapValues(result, (item) => item) : result;
}
