import { type Constant } from '../../script/query';

/** Settings that exclude or require each other, as data: each connector has a table of them. */

/** The settings of a step or a connection. A value that is given but known only later is `UNKNOWN_VALUE`. */
export interface Settings {
  value(key: string): Constant | typeof UNKNOWN_VALUE | undefined;
  /** How the reader knows a setting. */
  label(key: string): string;
}

export const UNKNOWN_VALUE = Symbol('unknown');

export interface Constraint<Subject extends Settings> {
  readonly problem: (subject: Subject) => string | false | undefined;
  /** Microsoft's codes. */
  readonly codes?: readonly string[];
  /** No page says that the run fails. */
  readonly doubtful?: boolean;
}

export function isSet(settings: Settings, key: string): boolean {
  const value = settings.value(key);
  return value !== undefined && value !== false && value !== '';
}

/** Each alternative is one setting, or several that say the same. */
export function atMostOne(...alternatives: (string | string[])[]): Constraint<Settings>['problem'] {
  const groups = alternatives.map((keys) => [keys].flat());
  return (settings) => {
    const given = groups.map((keys) => keys.find((key) => isSet(settings, key))).filter((key) => key !== undefined);
    return (
      given.length > 1 &&
      `${given.map((key) => settings.label(key)).join(' and ')} contradict each other; give one of them.`
    );
  };
}

/** One of `needed` must stand beside the setting. */
export function needs(key: string, ...needed: [string, ...string[]]): Constraint<Settings>['problem'] {
  return (settings) =>
    isSet(settings, key) &&
    !needed.some((other) => isSet(settings, other)) &&
    `${settings.label(key)} needs ${settings.label(needed[0])}; add that.`;
}

export function oneOf(key: string, allowed: readonly string[]): Constraint<Settings>['problem'] {
  return (settings) => {
    const value = settings.value(key);
    return (
      typeof value === 'string' &&
      value !== '' &&
      !allowed.some((word) => word.toLowerCase() === value.toLowerCase()) &&
      `${settings.label(key)} must be one of ${allowed.join(', ')}, got '${value}'.`
    );
  };
}

/** A text that must fit a pattern, if it is known. */
export function shaped(key: string, pattern: RegExp, way: (value: string) => string): Constraint<Settings>['problem'] {
  return (settings) => {
    const value = settings.value(key);
    return (
      typeof value === 'string' &&
      value !== '' &&
      !pattern.test(value) &&
      `${settings.label(key)} is '${value}'. ${way(value)}.`
    );
  };
}

export const codesOf = (constraints: readonly Pick<Constraint<never>, 'codes'>[]): string[] => [
  ...new Set(constraints.flatMap(({ codes = [] }) => codes)),
];
