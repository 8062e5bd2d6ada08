import { scriptTextOf } from '../model/data-flow';
import { arrayAt, type Json, type JsonPath, walkJson } from '../model/json';
import type { Violation } from '../rules/rule';
import type { FactorySource } from './source';

export interface Place {
  readonly file: string;
  readonly line: number;
}

/** The line of the file that a finding is about. */
export function locate(source: FactorySource, violation: Violation): Place {
  const origin = violation.resource ? source.origins.get(violation.resource) : source.definitionOrigin;
  if (!origin) return { file: source.path, line: 1 };
  const inner =
    source.format === 'terraform'
      ? [violation.activity ? 'activities_json' : violation.step ? 'script' : 'name']
      : pathOf(violation);
  return { file: origin.file.path, line: origin.file.lineOf([...origin.path, ...inner]) };
}

function pathOf({ resource, activity, offset, path }: Violation): JsonPath {
  if (!resource) return [];
  if (activity) return [...pathTo(activity.json, resource.properties), 'name'];
  if (offset === undefined) return path ?? [];
  const lines = arrayAt(resource.properties, 'typeProperties', 'scriptLines').map(String);
  if (lines.length === 0) return ['typeProperties', 'script'];
  // An entry of scriptLines may itself hold line breaks, so entries are counted by their length.
  let rest = Math.min(offset, scriptTextOf(resource.properties).length);
  return ['typeProperties', 'scriptLines', lines.findIndex((line) => (rest -= line.length + 1) < 0)];
}

/** Lists and the keys on the way to a nested activity. */
const mayHoldActivities = (key: string | number | undefined): boolean =>
  typeof key !== 'string' || /^(typeProperties|cases)$|activities$/i.test(key);

function pathTo(target: Json, root: Json): JsonPath {
  let found: JsonPath | undefined;
  walkJson(root, (value, path) => {
    if (value === target) found = [...path];
    return found === undefined && mayHoldActivities(path.at(-1));
  });
  return found ?? [];
}
