import { extended } from '../../shared/extended';
import { tryRegex } from '../patterns/java-regex';
import { bare, columnNameOf, constantOf, isCall, settingOf } from '../query';
import { unquoteName } from '../quote';
import type { Node, NodeOf, Step } from '../tree';
import { type Scope, typeOf } from './expressions';
import { checkRegex } from './literals';
import { type Candidate, patternValue } from './pattern-values';
import { ANY_COLUMNS, type Column, makeColumn } from './schema';
import { type DataType, NULL_TYPE, UNKNOWN } from './types';

/** The columns that a list of assignments, names and patterns yields. */
export interface Produced {
  readonly columns: Column[];
  /** It may yield others, whose names cannot be worked out. */
  open: boolean;
  /** It has a pattern, which passes drifted columns on. */
  patterned: boolean;
}

export function isPattern(node: Node): boolean {
  return isCall(node, 'each') || isCall(node, 'every');
}

/** The assignments and patterns by which a step makes columns. */
export function definitionsOf({ args }: Step): Node[] {
  return args.filter((node) => (node.kind === 'assignment' && !node.local) || isPattern(node));
}

export function produceColumns(scope: Scope, items: readonly Node[]): Produced {
  const produced: Produced = { columns: [], open: false, patterned: false };
  const origin = scope.context.step?.name ?? '';
  const skipsRepeats = scope.context.step && settingOf(scope.context.step, 'skipDuplicateMapInputs') === true;
  const inputs = new Set<string>();
  for (const item of items) {
    if (item.kind === 'nothing') continue;
    if (item.kind === 'call' && isPattern(item)) {
      expandPattern(scope, item, origin, produced);
      continue;
    }
    const target = item.kind === 'assignment' ? item.target : item;
    const given = typeOf(scope, item.kind === 'assignment' ? item.value : item);
    const type = given.kind === 'unknown' ? UNKNOWN : given;
    const names = namesOf(target);
    if (given === NULL_TYPE && item.kind === 'assignment' && scope.context.step?.verb === 'derive')
      scope.context.within(item.value, ({ start }) =>
        scope.context.report(
          'uncast-value',
          names[0] ?? '',
          `The column '${names[0]}' has no type, since null has none. Cast it, as in toString(null()).`,
          start,
        ),
      );
    // Where duplicate inputs are skipped, the second mapping of a column is reported to be dropped.
    const value = bare(item.kind === 'assignment' ? item.value : item);
    const input = skipsRepeats && value.kind === 'name' ? value.parts.join('@') : undefined;
    const isRepeat = input !== undefined && inputs.size === inputs.add(input).size;
    for (const name of names)
      produced.columns.push(
        makeColumn(name, target.kind === 'member' ? UNKNOWN : type, origin, names.length > 1 || isRepeat),
      );
    if (names.length === 0) produced.open = true;
  }
  return produced;
}

/** A path such as `a.b` updates `a` as a target and yields `b` as a mapping, so both names count. */
export function namesOf(target: Node): string[] {
  const node = bare(target);
  if (node.kind === 'member') {
    let root: Node = node;
    while (root.kind === 'member') root = root.target;
    return [...namesOf(root), unquoteName(node.name)];
  }
  const name = node.kind === 'number' ? node.text : (columnNameOf(node) ?? constantOf(node));
  return typeof name === 'string' ? [name] : [];
}

function expandPattern(scope: Scope, pattern: NodeOf<'call'>, origin: string, produced: Produced): void {
  const matcher = pattern.args.find((node) => isCall(node, 'match') || isCall(node, 'patternMatch'));
  const parent = matcher && pattern.args[0] !== matcher ? pattern.args[0] : undefined;
  const condition = matcher?.kind === 'call' && matcher.name === 'match' ? matcher.args[0] : undefined;
  const inPattern = extended(scope, { inPattern: true });
  if (condition) typeOf({ ...inPattern, schema: ANY_COLUMNS }, condition);

  const regex = matcher?.kind === 'call' && matcher.name === 'patternMatch' ? matcher.args[0] : undefined;
  if (regex && !parent) checkNamePattern(scope, regex);

  const candidates = parent ? fieldsOf(typeOf(scope, parent), pattern.name === 'every') : topLevel(scope);
  const outputs = pattern.args
    .filter((node) => node.kind === 'assignment')
    .map(({ target, value }) => {
      const inner = bare(value);
      const type = typeOf(inPattern, value);
      return {
        target,
        type: type.kind === 'unknown' ? UNKNOWN : type,
        unchanged: inner.kind === 'variable' && inner.text === '$$',
      };
    });
  produced.patterned = true;
  if (!candidates || !matcher || scope.schema.open) produced.open = true;

  for (const candidate of candidates ?? []) {
    const fits = condition && patternValue(condition, candidate);
    if (fits === false) continue;
    const matches = candidate.uncertain ? undefined : fits;
    if (outputs.length === 0)
      produced.columns.push(makeColumn(candidate.name, candidate.type, origin, matches !== true));
    for (const { target, type, unchanged } of outputs) {
      const name = patternValue(target, candidate);
      if (typeof name !== 'string') produced.open = true;
      else
        produced.columns.push(
          makeColumn(name, matches !== true ? UNKNOWN : unchanged ? candidate.type : type, origin, matches !== true),
        );
    }
  }
  // A fixed name exists even when only a drifted column matches.
  for (const { target } of outputs) {
    const name = constantOf(target);
    if (typeof name === 'string') produced.columns.push(makeColumn(name, UNKNOWN, origin, true));
  }
}

/** The expression must match a whole name. */
function checkNamePattern({ context, schema }: Scope, node: Node): void {
  checkRegex(context, 'patternMatch', node);
  const pattern = constantOf(node);
  const regex = typeof pattern === 'string' ? tryRegex(pattern) : undefined;
  if (typeof pattern !== 'string' || !regex || schema.open) return;
  const whole = new RegExp(`^(?:${regex.source})$`, 'v');
  const part = schema.columns.find(({ name }) => regex.test(name));
  if (!part || schema.columns.some(({ name }) => whole.test(name))) return;
  const repaired = `${pattern.startsWith('^') ? pattern.slice(1) : `.*${pattern}`}.*`.replace(/\$\.\*$/, '');
  context.report(
    'unmatched-pattern',
    pattern,
    `The pattern \`${pattern}\` matches a part of '${part.name}', but no whole name. Write \`${repaired}\`.`,
    node.start,
  );
}

function topLevel({ schema }: Scope): Candidate[] {
  const countable = !schema.open && !schema.drifts && schema.columns.every((column) => !column.uncertain);
  return schema.columns.map(({ name, type, uncertain }, index) => ({
    name,
    type,
    uncertain,
    position: countable ? index + 1 : undefined,
  }));
}

function fieldsOf(type: DataType, deep: boolean): readonly Candidate[] | undefined {
  if (type.kind === 'array') return fieldsOf(type.item, deep);
  return type.kind === 'struct' && !deep ? type.fields : undefined;
}
