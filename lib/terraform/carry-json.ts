import { mapChanged } from '../model/collections';
import { isEmpty, isObject, type Json, type JsonObject, type JsonPath, mapValues } from '../model/json';
import { itemType, type Shape, shapeNamed } from '../model/shapes';
import { isMarker } from '../shared/deploy-time';
import { didYouMean, nearest } from '../shared/suggest';

/** Something that azurerm 4.55 would drop, reject or drift on. */
export interface Loss {
  readonly path: JsonPath;
  /** What would happen, as the end of a sentence that starts with the path. */
  readonly problem: string;
  /** A change that avoids it without template delivery. */
  readonly remedy?: string;
  /** The JSON of the activity that it is in; the path then counts from there. */
  readonly activity?: JsonObject;
}

const RETIRED =
  /^(Snowflake|Salesforce|ServiceNow|GoogleBigQuery|PostgreSql|MongoDb(?!V2|Atlas)|AzureDataLakeStore|AzureMariaDB)/;
const DRIFTS = 'is written as null when absent, so every plan would show a change';

/** Fields that the provider writes as null when they are absent from an activity. */
const NULL_WHEN_ABSENT = new Map([
  ['storeSettings', "give it, such as { type: 'AzureBlobFSReadSettings' }"],
  ['compressionProperties', 'leave out the formatSettings around it'],
  ['password', undefined],
  ['pfx', undefined],
]);

/** Passes JSON through the provider's typed structs, as the provider will. It drops only what holds nothing. */
export class Carrier {
  readonly losses: Loss[] = [];
  private activity: JsonObject | undefined;
  private path: (string | number)[] = [];

  carry(value: Json, type: string, key: string | number): Json {
    this.path.push(key);
    const carried = this.carryValue(value, type);
    this.path.pop();
    return carried;
  }

  lose(problem: string, remedy?: string, ...deeper: JsonPath): void {
    this.losses.push({ path: [...this.path, ...deeper], problem, remedy, activity: this.activity });
  }

  private carryValue(value: Json, type: string): Json {
    if (type === 'any' || type === typeof value || isMarker(value)) return value;
    const item = itemType(type);
    const shape = item === undefined ? shapeNamed(type) : undefined;
    if (item !== undefined && type.endsWith('[]') && Array.isArray(value))
      return mapChanged(value, (entry, index) => this.carry(entry, item, index));
    if (item !== undefined && type.endsWith('{}') && isObject(value) && value.type !== 'Expression') {
      return mapValues(value, (entry, key) => this.carry(entry, item, key));
    }
    if (shape && isObject(value))
      return type === 'Activity' ? this.carryActivity(value, shape) : this.carryObject(value, shape);
    // Only pipelines go through structs that are stricter than Azure itself.
    const wanted = type.replace('?', '');
    if (typeof value !== wanted && (this.activity || !type.endsWith('?'))) {
      const kind = shape
        ? `an ${type === 'Expression' ? 'Expression ' : ''}object`
        : item === undefined
          ? `a fixed ${wanted}`
          : `a fixed ${type.endsWith('[]') ? 'list' : 'map'}`;
      this.lose(`is ${JSON.stringify(value).slice(0, 80)}, which would fail the apply`, `give ${kind}`);
    }
    return value;
  }

  private carryActivity(json: JsonObject, shape: Shape): JsonObject {
    const outer = [this.activity, this.path] as const;
    [this.activity, this.path] = [json, []];
    const carried = this.carryObject(json, shape);
    if (json.type === 'GetMetadata')
      this.lose('is GetMetadata, on which every plan would show a change', undefined, 'type');
    [this.activity, this.path] = outer;
    return carried;
  }

  private carryObject(json: JsonObject, declared: Shape): JsonObject {
    const shape = this.variantOf(json, declared);
    if (!shape) return json;
    const carried: JsonObject = {};
    const dropped: string[] = [];
    for (const key in json) {
      const value = json[key];
      if (value === undefined) continue;
      const property = shape.properties.get(key.toLowerCase());
      if (property) carried[property.name] = this.carry(value, property.type, key);
      else if (!isEmpty(value)) dropped.push(key);
    }
    if (dropped.length > 0) this.loseKeys(dropped, shape);
    if (shape.name === 'ActivityDependency') carried.dependencyConditions ??= ['Succeeded'];
    if (shape.name === 'ForEachActivity.typeProperties' || shape.name === 'UntilActivity.typeProperties')
      carried.activities ??= [];
    if (this.activity && this.activity.type !== 'GetMetadata') this.requirePolymorphic(carried, shape);
    return isSame(json, carried) ? json : carried;
  }

  private loseKeys(keys: readonly string[], shape: Shape): void {
    const known = [...shape.properties.values()].map(({ name }) => name);
    const [first, ...others] = keys.filter((key) => nearest(key, known) === undefined);
    // What a connection needs cannot be removed, only said in the older way.
    const isConnection = shape.name.endsWith('LinkedService.typeProperties');
    if (isConnection && first !== undefined) {
      const remedy = known.includes('connectionString') ? 'say the same in connectionString' : undefined;
      this.lose(`would be dropped${others.length > 0 ? `, and so would ${others.join(', ')}` : ''}`, remedy, first);
    }
    for (const key of keys) {
      const hint = didYouMean(key, known);
      if (hint || !isConnection)
        this.lose(`would be dropped${hint && `.${hint}`}`, isConnection ? undefined : 'remove it', key);
    }
  }

  private variantOf(json: JsonObject, declared: Shape): Shape | undefined {
    const { discriminator, variants } = declared;
    if (discriminator === undefined) return declared;
    const value = json[discriminator];
    const variant = typeof value === 'string' ? variants.get(value.toLowerCase()) : undefined;
    if (variant) return shapeNamed(variant.type);
    if (typeof value !== 'string')
      this.lose('is missing, so what stands beside it would be dropped', 'give it', discriminator);
    else
      this.lose(
        `is '${value}', which the provider does not know and would mangle.${didYouMean(
          value,
          // What a later version replaces has been retired.
          /V\d+$/.test(value)
            ? []
            : [...variants.values()].map(({ name }) => name).filter((name) => !RETIRED.test(name)),
        )}`.replace(/\.$/, ''),
        undefined,
        discriminator,
      );
    return undefined;
  }

  private requirePolymorphic(json: JsonObject, shape: Shape): void {
    if (!/(Source|Sink|ReadSettings|^WebActivityAuthentication)$/.test(shape.name)) return;
    for (const [name, remedy] of NULL_WHEN_ABSENT) {
      if (json[name] !== undefined || !shape.properties.has(name.toLowerCase())) continue;
      return this.lose(DRIFTS, remedy, name);
    }
  }
}

/** An unchanged object is shared, which saves a copy of the whole factory. */
function isSame(a: JsonObject, b: JsonObject): boolean {
  for (const key in a) if (a[key] !== b[key]) return false;
  for (const key in b) if (a[key] !== b[key]) return false;
  return true;
}
