import { own } from '../shared/own';
import generated from './shapes.generated.json';

/**
 * The properties that Azure's API knows, generated from Microsoft's SDK by `npm run generate`.
 *
 * A type is `string`, `number`, `boolean`, `any`, the name of a shape, or one of those followed by `[]` (a list) or
 * `{}` (a map with the user's own keys). `number?` and `boolean?` may be expressions as far as Azure is concerned.
 *
 * Lists are text, as in `name=type name=type`: a synth reads few of the 600 shapes, and text costs little to load.
 */
interface Definition {
  readonly base?: string;
  /** By dotted path. */
  readonly properties: string;
  readonly discriminator?: string;
  readonly variants?: string;
}

export interface Property {
  readonly name: string;
  readonly type: string;
}

export interface Shape {
  readonly name: string;
  /** By lower-case name. */
  readonly properties: ReadonlyMap<string, Property>;
  readonly discriminator?: string;
  /** The shape for each value of the discriminator, by that value in lower case. */
  readonly variants: ReadonlyMap<string, Property>;
}

/** Where azurerm 4.55 was seen to differ from the SDK. */
const CORRECTIONS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  ExecuteDataFlowActivity: {
    'typeProperties.continuationSettings.customizedCheckpointKey': 'any',
    'typeProperties.continuationSettings.idleCondition': 'any',
    'typeProperties.continuationSettings.continuationTtlInMinutes': 'number?',
  },
  WebActivity: { 'typeProperties.headers': 'any{}' },
  LinkedService: { version: 'string' },
};

const DEFINITIONS: Readonly<Record<string, Definition>> = generated;
const shapes = new Map<string, Shape | undefined>();

/** Undefined for a type that is not a shape. A nested object is the shape `Name.key`. */
export function shapeNamed(name: string): Shape | undefined {
  if (!shapes.has(name)) shapes.set(name, buildShape(name));
  return shapes.get(name);
}

function buildShape(name: string): Shape | undefined {
  const [root = '', ...nesting] = name.split('.');
  const definition = own(DEFINITIONS, root);
  if (!definition) return undefined;
  const prefix = nesting.map((key) => `${key}.`).join('');
  const properties = new Map<string, Property>();
  for (const [path, type] of Object.entries(inherited(root))) {
    if (!path.startsWith(prefix)) continue;
    const [key = '', ...deeper] = path.slice(prefix.length).split('.');
    properties.set(key.toLowerCase(), { name: key, type: deeper.length > 0 ? `${name}.${key}` : type });
  }
  const { discriminator, variants } = prefix ? { discriminator: undefined } : definition;
  return {
    name,
    properties,
    discriminator,
    variants: new Map(pairsIn(variants).map(([value, type]) => [value.toLowerCase(), { name: value, type }])),
  };
}

function inherited(name: string): Record<string, string> {
  const definition = own(DEFINITIONS, name);
  return {
    ...(definition?.base ? inherited(definition.base) : {}),
    ...Object.fromEntries(pairsIn(definition?.properties)),
    ...CORRECTIONS[name],
  };
}

function pairsIn(list: string | undefined): [name: string, type: string][] {
  return list ? list.split(' ').map((pair) => pair.split('=') as [string, string]) : [];
}

/** The type of the items of a list or map type. */
export function itemType(type: string): string | undefined {
  return type.endsWith('[]') || type.endsWith('{}') ? type.slice(0, -2) : undefined;
}
