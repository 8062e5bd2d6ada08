import { groupBy } from '../model/collections';
import { FlowModel } from '../model/data-flow';
import { definitionsOf, isPattern, namesOf } from '../script/check/columns';
import { patternValue } from '../script/check/pattern-values';
import { qualifiedParts } from '../script/check/references';
import { type Column, columnNames, makeColumn, type Schema, sideBySide } from '../script/check/schema';
import { fieldsFrom, UNKNOWN } from '../script/check/types';
import { printNode } from '../script/printer';
import {
  bare,
  clauseOf,
  columnNameOf,
  constantOf,
  findNodes,
  hasNode,
  isCall,
  isKeyword,
  producerName,
  settingOf,
} from '../script/query';
import { unquoteName } from '../script/quote';
import type { Node, NodeOf, Step } from '../script/tree';
import { oncePer } from '../shared/memoized';

/** Which columns of a flow's sources go into the value of a column. Filters and join keys only choose rows. */

export interface Lineage {
  /** As `source.column`. */
  readonly columns: readonly string[];
  /** The steps that make a value from no column. */
  readonly makers: readonly string[];
  /** A pattern or a name that only a run can work out may add others. */
  readonly isPartial: boolean;
}

interface Wanted {
  readonly name: string;
  readonly qualifier?: string;
}

const NOTHING: Lineage = { columns: [], makers: [], isPartial: false };
const UNKNOWN_ORIGIN: Lineage = { ...NOTHING, isPartial: true };
const LATE_BINDING = /^(by(Names?|Position|Path|Origins?|Item)|columns|expr)$/i;
const KEEPS_COLUMNS = /^(filter|split|sort|alterRow|cast|join|lookup)$/;

const same = (a: string | undefined, b: string | undefined): boolean => a?.toLowerCase() === b?.toLowerCase();

// A flow may have hundreds of columns, and each is looked up at each step.
const columnsByKey = oncePer(({ columns }: Schema) => groupBy(columns, ({ key }) => key));
const columnsNamed = (schema: Schema, name: string): Column[] => columnsByKey(schema).get(name.toLowerCase()) ?? [];

const keptDefinitionsOf = oncePer(definitionsOf);
const groupsAndDefinitionsOf = oncePer((step: Step) => [
  ...(clauseOf(step, 'groupBy') ?? []),
  ...keptDefinitionsOf(step),
]);

/** The patterns of a list, and for each name in lower case the first other item that yields it. */
const makersIn = oncePer((items: readonly Node[]) => {
  const byName = new Map<string, Node>();
  for (const item of items.filter((node) => !isPattern(node)).reverse())
    for (const name of namesOf(item.kind === 'assignment' ? item.target : item)) byName.set(name.toLowerCase(), item);
  return { byName, patterns: items.filter((node): node is NodeOf<'call'> => isPattern(node)) };
});

function merge(all: readonly Lineage[]): Lineage {
  const parts = all.filter((part) => part !== NOTHING);
  if (parts.length <= 1) return parts[0] ?? NOTHING;
  return {
    columns: [...new Set(parts.flatMap(({ columns }) => columns))],
    makers: [...new Set(parts.flatMap(({ makers }) => makers))],
    isPartial: parts.some(({ isPartial }) => isPartial),
  };
}

/** For each column that a sink is known to write. */
export function lineageOfSinks(flow: FlowModel): Map<Step, Map<string, Lineage>> {
  const tracer = new Tracer(flow, [flow], (step, { name }) => ({ ...NOTHING, columns: [`${step.name}.${name}`] }));
  const columnsOf = (sink: Step): [string, Lineage][] =>
    columnNames(flow.schemaOf(sink.name)).map((name) => [name, tracer.after(sink.name, { name })]);
  return new Map(
    flow.steps.filter(({ verb }) => /^(sink|output)$/.test(verb)).map((sink) => [sink, new Map(columnsOf(sink))]),
  );
}

class Tracer {
  private readonly known = new Map<string, Lineage>();
  private readonly inputOf = oncePer(({ inputs }: Step) =>
    sideBySide(inputs.map((input) => this.flow.schemaOf(input))),
  );
  private readonly flowlets = new Map<Step, Tracer>();

  /**
   * @param callers this flow and those that it runs inside
   * @param atStart what a column of a source, or of a flowlet's input, stands for
   */
  constructor(
    private readonly flow: FlowModel,
    private readonly callers: readonly FlowModel[],
    private readonly atStart: (step: Step, wanted: Wanted) => Lineage,
  ) {}

  after(stream: string, wanted: Wanted): Lineage {
    const key = `${stream}\0${wanted.qualifier ?? ''}\0${wanted.name}`.toLowerCase();
    const known = this.known.get(key);
    if (known) return known;
    // Set first, so that a cycle ends.
    this.known.set(key, UNKNOWN_ORIGIN);
    const step = this.flow.step(stream);
    const lineage = step ? this.through(step, stream, wanted) : UNKNOWN_ORIGIN;
    this.known.set(key, lineage);
    return lineage;
  }

  private through(step: Step, stream: string, wanted: Wanted): Lineage {
    const { verb, inputs, args } = step;
    const clause = (name: string): readonly Node[] => clauseOf(step, name) ?? [];
    const made = (items: readonly Node[]): Lineage | undefined => this.defined(step, items, wanted.name);
    const passed = (): Lineage => this.before(inputs, wanted);
    const isDeclared = (): boolean => fieldsFrom(clause('output')).some(({ name }) => same(name, wanted.name));
    if (KEEPS_COLUMNS.test(verb))
      return same(String(settingOf(step, 'scoreColumn')), wanted.name) ? this.computed(step, args) : passed();
    switch (verb) {
      case 'source':
      case 'input':
        return this.atStart(step, columnsNamed(this.flow.schemaOf(stream), wanted.name)[0] ?? wanted);
      case 'exists':
      case 'assert':
        return this.before(inputs.slice(0, 1), wanted);
      case 'select':
      case 'foldDown':
      case 'sink':
      case 'output':
        return clauseOf(step, 'mapColumn')
          ? (made(clause('mapColumn')) ?? UNKNOWN_ORIGIN)
          : this.before(inputs, { name: wanted.name });
      case 'derive':
      case 'parse':
      case 'stringify':
      case 'window':
        return this.derived(step, keptDefinitionsOf(step), wanted);
      case 'aggregate':
        return made(groupsAndDefinitionsOf(step)) ?? UNKNOWN_ORIGIN;
      case 'pivot':
        return made(clause('groupBy')) ?? this.computed(step, [...clause('pivotBy'), ...keptDefinitionsOf(step)]);
      case 'unpivot':
        return made(clause('ungroupBy')) ?? this.unpivoted(step);
      case 'keyGenerate':
      case 'rank':
        return isDeclared()
          ? this.computed(
              step,
              args.filter((node) => isCall(node, 'asc') || isCall(node, 'desc')),
            )
          : passed();
      case 'call':
        return isDeclared()
          ? merge([this.computed(step, clause('mapColumn')), { ...NOTHING, makers: [step.name] }])
          : passed();
      case 'union':
        return settingOf(step, 'byName') === true ? this.before(inputs, wanted, true) : this.byPosition(inputs, wanted);
      case 'compose':
        return this.inFlowlet(step)?.after(stream.split('@')[1] ?? '', { name: wanted.name }) ?? UNKNOWN_ORIGIN;
      default:
        return UNKNOWN_ORIGIN;
    }
  }

  /** The column of whichever input has it, or else of those that may. */
  private before(inputs: readonly string[], wanted: Wanted, takesAll = false): Lineage {
    if (inputs.length === 1 && !takesAll) return this.after(inputs[0] ?? '', wanted);
    const having = (test: (column: Column) => boolean): string[] =>
      inputs.filter((input) => columnsNamed(this.flow.schemaOf(input), wanted.name).some(test));
    const [owners, holders] = [having(({ origin }) => same(origin, wanted.qualifier)), having(() => true)];
    const named = inputs.filter((input) => same(producerName(input), wanted.qualifier));
    const open = inputs.filter((input) => !holders.includes(input) && this.flow.schemaOf(input).open);
    const certain = takesAll ? holders : [owners, named, holders].find(({ length }) => length > 0)?.slice(0, 1);
    const chosen = certain?.length ? certain : open.length > 0 ? open : inputs;
    const isGuess = takesAll ? open.length > 0 : !certain && chosen.length !== 1;
    return merge([...chosen.map((input) => this.after(input, wanted)), isGuess ? UNKNOWN_ORIGIN : NOTHING]);
  }

  /** A step that adds columns and keeps the others. */
  private derived(step: Step, items: readonly Node[], wanted: Wanted): Lineage {
    const isNamesake = columnsNamed(this.flow.schemaOf(step.name), wanted.name).some(
      ({ origin }) => same(origin, wanted.qualifier) && !same(origin, step.name),
    );
    const made = isNamesake ? undefined : this.defined(step, items, wanted.name);
    const isKept = !made || (made.isPartial && items.some(isPattern));
    return merge([made ?? NOTHING, isKept ? this.before(step.inputs, wanted) : NOTHING]);
  }

  /** Undefined if none of the names, assignments and patterns yields the column. */
  private defined(step: Step, items: readonly Node[], name: string): Lineage | undefined {
    const { byName, patterns } = makersIn(items);
    const own = byName.get(name.toLowerCase());
    if (own) {
      const isField = own.kind === 'assignment' && bare(own.target).kind === 'member';
      return merge([this.computed(step, [own]), isField ? this.before(step.inputs, { name }) : NOTHING]);
    }
    const found = patterns.flatMap((pattern) => this.patterned(step, pattern, name));
    return found.length > 0 ? merge(found) : undefined;
  }

  private patterned(step: Step, { args }: NodeOf<'call'>, name: string): Lineage[] {
    const [matcher] = args;
    const condition = matcher?.kind === 'call' && matcher.name === 'match' ? matcher.args[0] : undefined;
    // A pattern over the fields of a structure names that structure first.
    if (matcher && !condition && !isCall(matcher, 'patternMatch'))
      return [merge([this.computed(step, [matcher]), UNKNOWN_ORIGIN])];
    const schema = this.inputOf(step);
    const drifted = schema.open && columnsNamed(schema, name).length === 0;
    const outputs = args.filter((node) => node.kind === 'assignment');
    // Where the names stay as they are, only a namesake can be the one.
    const keepsNames = outputs.every(({ target }) => printNode(target) === '$$');
    const candidates = [
      ...(keepsNames ? columnsNamed(schema, name) : schema.columns),
      ...(drifted ? [makeColumn(name, UNKNOWN, '')] : []),
    ];
    return candidates.flatMap((candidate) => {
      const fits = condition && patternValue(condition, candidate);
      if (fits === false) return [];
      const value = (): Lineage =>
        this.before(step.inputs, { name: candidate.name, qualifier: candidate.origin || undefined });
      const doubt = fits === true ? NOTHING : UNKNOWN_ORIGIN;
      if (outputs.length === 0) return same(candidate.name, name) ? [value()] : [];
      return outputs.flatMap((output) => {
        const target = patternValue(output.target, candidate);
        if (typeof target !== 'string') return [UNKNOWN_ORIGIN];
        if (!same(target, name)) return [];
        const usesMatch = hasNode([output.value], (node) => node.kind === 'variable' && /^\$[$0]$/.test(node.text));
        return [merge([usesMatch ? value() : NOTHING, this.read(step, [output.value]), doubt])];
      });
    });
  }

  /** A value that reads no column is made by its step. */
  private computed(step: Step, nodes: readonly Node[]): Lineage {
    const read = this.read(step, nodes);
    return read.columns.length + read.makers.length === 0 && !read.isPartial ? { ...read, makers: [step.name] } : read;
  }

  private read(step: Step, nodes: readonly Node[], locals: readonly string[] = []): Lineage {
    const local = (name: string): Node[] =>
      step.args.filter((node) => node.kind === 'assignment' && node.local && same(columnNameOf(node.target), name));
    const parts = findNodes(nodes, () => true).map((node): Lineage => {
      if (node.kind === 'local') {
        const name = unquoteName(node.text);
        return locals.includes(name) ? NOTHING : this.read(step, local(name), [...locals, name]);
      }
      if (node.kind === 'name' && !isKeyword(node)) {
        const schema = this.inputOf(step);
        const [name = '', qualifier] = [
          ...qualifiedParts(schema, node.parts.map(unquoteName), (stream) => this.flow.step(stream) !== undefined),
        ].reverse();
        return schema.open || columnsNamed(schema, name).length > 0
          ? this.before(step.inputs, { name, qualifier })
          : UNKNOWN_ORIGIN;
      }
      if (node.kind === 'member') return this.cached(node.target, [unquoteName(node.name)]);
      if (node.kind !== 'call') return NOTHING;
      const [name, qualifier] = node.args.map(constantOf);
      if (same(node.name, 'byName') && typeof name === 'string')
        return this.before(step.inputs, { name, qualifier: qualifier?.toString() });
      const isWholeRow =
        node.cache !== undefined &&
        !hasNode(nodes, (other) => other.kind === 'member' && cacheCallIn(other.target) === node);
      if (isWholeRow) return this.cached(node, columnNames(this.flow.schemaOf(node.cache)));
      return LATE_BINDING.test(node.name) || isPattern(node) ? UNKNOWN_ORIGIN : NOTHING;
    });
    return merge(parts);
  }

  private cached(row: Node, names: readonly string[]): Lineage {
    const cache = cacheCallIn(row)?.cache;
    return cache === undefined ? NOTHING : merge(names.map((name) => this.after(cache, { name })));
  }

  private unpivoted(step: Step): Lineage {
    const kept = (clauseOf(step, 'ungroupBy') ?? []).map(columnNameOf);
    const schema = this.flow.schemaOf(step.inputs[0]);
    const turned = columnNames(schema).filter((name) => !kept.some((other) => same(other, name)));
    return merge([...turned.map((name) => this.before(step.inputs, { name })), schema.open ? UNKNOWN_ORIGIN : NOTHING]);
  }

  private byPosition(inputs: readonly string[], { name }: Wanted): Lineage {
    const position = this.flow.schemaOf(inputs[0]).columns.findIndex((column) => same(column.name, name));
    return merge(
      inputs.map((input) => {
        const column = this.flow.schemaOf(input).columns[position];
        return column ? this.after(input, { name: column.name, qualifier: column.origin }) : UNKNOWN_ORIGIN;
      }),
    );
  }

  private inFlowlet(step: Step): Tracer | undefined {
    const flowlet = this.flow.flowletOf(step);
    if (!flowlet || this.callers.includes(flowlet)) return undefined;
    const mappings = step.args.filter((node): node is NodeOf<'call'> => isCall(node, 'mapColumn'));
    const atStart = (start: Step, wanted: Wanted): Lineage => {
      if (start.verb === 'source') return this.atStart(start, wanted);
      const index = flowlet.flowletInputs.indexOf(start);
      const fed = { ...step, inputs: step.inputs.slice(index, index + 1) };
      if (fed.inputs.length === 0 || (mappings.length > 0 && mappings.length !== step.inputs.length))
        return UNKNOWN_ORIGIN;
      return (
        this.defined(fed, mappings[index]?.args ?? [], wanted.name) ?? this.before(fed.inputs, { name: wanted.name })
      );
    };
    const tracer = this.flowlets.get(step) ?? new Tracer(flowlet, [...this.callers, flowlet], atStart);
    this.flowlets.set(step, tracer);
    return tracer;
  }
}

/** The `sink#lookup(...)` that a row, or an item of a list of rows, comes from. */
function cacheCallIn(row: Node): NodeOf<'call'> | undefined {
  const node = bare(row);
  if (node.kind === 'index') return cacheCallIn(node.target);
  return node.kind === 'call' && node.cache !== undefined ? node : undefined;
}
