import { Token } from 'cdktf';
import { type Report, showValue } from '../../compiler/report';

/** A token is not checked: its value is not known yet. */
export function checkWhole(
  report: Report,
  prop: string,
  value: number | undefined,
  lowest: number,
  highest = Infinity,
): void {
  if (
    value === undefined ||
    (Number.isInteger(value) && value >= lowest && value <= highest) ||
    Token.isUnresolved(value)
  )
    return;
  report(
    `${prop} must be a whole number ${highest === Infinity ? `of ${lowest} or more` : `from ${lowest} to ${highest}`}, got ${showValue(value)}.`,
  );
}

/** For a number that the library itself computes with. */
export function checkFixed(report: Report, prop: string, value: unknown): boolean {
  const fixed = !Token.isUnresolved(value);
  if (!fixed) report(`${prop} must be known at synth, got a Terraform token; give a plain value.`);
  return fixed;
}

export function checkOneOf(report: Report, prop: string, value: string | undefined, allowed: readonly string[]): void {
  if (value !== undefined && !Token.isUnresolved(value) && !allowed.includes(value))
    report(`${prop} must be one of ${allowed.join(', ')}, got ${showValue(value)}.`);
}

export function checkFilled(report: Report, prop: string, value: { readonly length: number } | undefined): void {
  if (!value?.length) report(`${prop} is empty; give ${typeof value === 'object' ? 'at least one' : 'a value'}.`);
}

const isGiven = (value: unknown): boolean => value !== undefined && value !== false;

export function checkAtMostOne(report: Report, props: Readonly<Record<string, unknown>>): void {
  const given = Object.keys(props).filter((key) => isGiven(props[key]));
  if (given.length > 1) report(`${given.join(' and ')} contradict each other; give one of them.`);
}

/** Reports props that are given although what they depend on is not. */
export function checkNeeds(
  report: Report,
  needed: string,
  present: unknown,
  props: Readonly<Record<string, unknown>>,
): void {
  const given = isGiven(present) ? [] : Object.keys(props).filter((key) => isGiven(props[key]));
  if (given.length > 0)
    report(
      `${given.join(' and ')} would have no effect without ${needed}; add that, or leave ${given.length > 1 ? 'them' : 'it'} out.`,
    );
}
