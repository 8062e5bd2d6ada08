import { hasMarker } from '../shared/deploy-time';
import { unquoteName, unquoteString } from './quote';
import type { Node, NodeOf, Script, Step } from './tree';

/** Questions about a tree that the checker, the rules and the importer share. */

export function stepsOf(script: Script): Step[] {
  return script.statements.filter((statement) => statement.kind === 'step');
}

export function parametersOf(script: Script): NodeOf<'declaration'>[] {
  return script.statements
    .filter((statement) => statement.kind === 'block')
    .flatMap((block) => (block.name === 'parameters' ? declarations(block.items) : []));
}

export function isStoreStep({ verb }: Step): boolean {
  return verb === 'source' || verb === 'sink';
}

export function declarations(nodes: readonly Node[]): NodeOf<'declaration'>[] {
  return nodes.filter((node) => node.kind === 'declaration');
}

/** The step that makes a stream: `split` for `split@branch`. */
export function producerName(stream: string): string {
  const at = stream.indexOf('@');
  return at < 0 ? stream : stream.slice(0, at);
}

/** Whether each step reads only earlier ones, as in nearly every script, which then needs no sorting. */
export function areInOrder(steps: readonly Step[]): boolean {
  const seen = new Set<string>();
  return steps.every(
    ({ name, inputs }) => inputs.every((input) => seen.has(producerName(input))) && !seen.has(name) && seen.add(name),
  );
}

/** Without parentheses and the mark of an author. */
export function bare(node: Node): Node {
  let inner = node;
  while (inner.kind === 'group' || inner.kind === 'authored') inner = inner.inner;
  return inner;
}

/** Of two with one key, the first counts. */
export function optionOf({ args }: Step, key: string): Node | undefined {
  for (const node of args) if (node.kind === 'option' && node.key === key) return node.value;
  return undefined;
}

export function isCall(node: Node, name: string): boolean {
  return node.kind === 'call' && node.name === name;
}

/** The arguments of a clause such as `groupBy(...)`. */
export function clauseOf(step: Step, name: string): readonly Node[] | undefined {
  return step.args.find((node): node is NodeOf<'call'> => isCall(node, name))?.args;
}

export type Constant = string | number | boolean;

/** The value of a literal that is known before deployment. */
export function constantOf(node: Node | undefined): Constant | undefined {
  if (!node) return undefined;
  const inner = bare(node);
  if (inner.kind === 'string')
    return inner.interpolations.length > 0 || hasMarker(inner.text) ? undefined : unquoteString(inner.text);
  if (inner.kind === 'number') return hasMarker(inner.text) ? undefined : parseFloat(inner.text);
  const word = inner.kind === 'name' ? inner.parts[0] : inner.kind === 'call' ? inner.name : undefined;
  return word === 'true' ? true : word === 'false' ? false : undefined;
}

export function settingOf(step: Step, key: string): Constant | undefined {
  return constantOf(optionOf(step, key));
}

export function itemsOf(node: Node | undefined): readonly Node[] {
  const inner = node && bare(node);
  return inner?.kind === 'array' ? inner.items : [];
}

/** The column that a plain or qualified name stands for. */
export function columnNameOf(node: Node): string | undefined {
  const inner = bare(node);
  if (inner.kind !== 'name' || isKeyword(inner)) return undefined;
  return unquoteName(inner.parts.at(-1) ?? '');
}

export function isKeyword(name: NodeOf<'name'>): boolean {
  return name.parts.length === 1 && /^(true|false|null)$/i.test(name.parts[0] ?? '');
}

export function childrenOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case 'string':
      return node.interpolations;
    case 'call':
      return node.args;
    case 'member':
      return [node.target];
    case 'index':
      return node.index ? [node.target, node.index] : [node.target];
    case 'unary':
      return [node.operand];
    case 'chain':
      return node.operands;
    case 'group':
    case 'authored':
      return [node.inner];
    case 'array':
      return node.items;
    case 'struct':
      return node.fields;
    case 'typed':
    case 'option':
    case 'assignment':
      return [node.value];
    case 'pair':
      return [node.key, node.value];
    case 'number':
    case 'name':
    case 'variable':
    case 'local':
    case 'declaration':
    case 'nothing':
      return [];
  }
}

/** The nodes, at any depth, that pass a test. The target of an assignment is a definition and is not visited. */
export function findNodes(nodes: readonly Node[], test: (node: Node) => boolean, found: Node[] = []): Node[] {
  for (const node of nodes) {
    if (test(node)) found.push(node);
    findNodes(childrenOf(node), test, found);
  }
  return found;
}

export function hasNode(nodes: readonly Node[], test: (node: Node) => boolean): boolean {
  return nodes.some((node) => test(node) || hasNode(childrenOf(node), test));
}

/** A step and all that it reads from, however far up. */
export function upstreamOf(step: Step, stepNamed: (name: string) => Step | undefined): Set<Step> {
  const found = new Set([step]);
  for (const { inputs } of found) for (const input of inputs) found.add(stepNamed(producerName(input)) ?? step);
  return found;
}

/** The names in `column.field.field`. Undefined for any other expression. */
export function pathOf(expression: Node): string[] | undefined {
  const node = bare(expression);
  const [owner, name] =
    node.kind === 'member' ? [pathOf(node.target), unquoteName(node.name)] : [[], columnNameOf(node)];
  return owner && name !== undefined ? [...owner, name] : undefined;
}
