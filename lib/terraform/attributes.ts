import { scriptTextOf } from '../model/data-flow';
import {
  arrayAt,
  isEmpty,
  isObject,
  type Json,
  type JsonObject,
  mapValues,
  objectAt,
  objectsAt,
  stringAt,
  unlessEmpty,
  valueAt,
} from '../model/json';
import { expressionText } from '../model/pipeline-text';
import { triggerTargets } from '../model/triggers';
import { BINDINGS } from './bindings';
import { Document } from './encoder';
import type { Attributes, Binding } from './rendered-resource';

/** How the JSON of Azure's API becomes the arguments of one azurerm resource. */
export interface Mapping {
  readonly binding: () => Binding<never>;
  readonly attributes: (properties: JsonObject, settings: JsonObject) => object;
}

function mapping<Config>(
  binding: () => Binding<Config>,
  attributes: (properties: JsonObject, settings: JsonObject) => NoInfer<Attributes<Config>> & object,
): Mapping {
  return { binding, attributes };
}

// An empty description or annotation list fails the provider's validation or drifts, so both are left out.
const described = (properties: JsonObject) => ({
  description: stringAt(properties, 'description') || undefined,
  annotations: list(properties, 'annotations'),
});
const folder = (properties: JsonObject): string | undefined => stringAt(properties, 'folder', 'name') || undefined;
const list = (json: JsonObject, key: string): Json[] | undefined => unlessEmpty(arrayAt(json, key));
const defaults = (properties: JsonObject, key: string) =>
  unlessEmpty(mapValues(objectAt(properties, key), (declaration) => valueAt(declaration, 'defaultValue') ?? ''));
// The provider takes strings only, and to Azure a string that starts with @ is an expression too.
const argumentsOf = (holder: Json | undefined) =>
  unlessEmpty(mapValues(objectAt(holder, 'parameters'), (value) => expressionText(value) ?? value));
const reference = (json: Json | undefined) =>
  isObject(json) ? { name: json.referenceName, parameters: argumentsOf(json) } : undefined;

function nodes(settings: JsonObject, key: string) {
  return unlessEmpty(
    objectsAt(settings, key).map((node) => ({
      name: node.name,
      description: stringAt(node, 'description') || undefined,
      dataset: reference(node.dataset),
      linkedService: reference(node.linkedService),
      flowlet: reference(node.flowlet),
      schemaLinkedService: reference(node.schemaLinkedService),
      rejectedLinkedService: reference(node.rejectedDataLinkedService),
    })),
  );
}

function flow(properties: JsonObject, settings: JsonObject) {
  // Not spread, for the reason that shared/extended.ts gives.
  const { description, annotations } = described(properties);
  return {
    description,
    annotations,
    folder: folder(properties),
    script: Document.script(scriptTextOf(properties)),
    source: nodes(settings, 'sources'),
    transformation: nodes(settings, 'transformations'),
    sink: nodes(settings, 'sinks'),
  };
}

function targets(properties: JsonObject) {
  return triggerTargets({ properties }).map((target) => ({
    name: valueAt(target, 'pipelineReference', 'referenceName'),
    parameters: argumentsOf(target),
  }));
}

const trigger = (properties: JsonObject) => ({
  ...described(properties),
  activated:
    properties.runtimeState === 'Started' || (properties.runtimeState !== 'Stopped' && properties.runtimeState),
});

export const MAPPINGS = {
  dataFlow: mapping(BINDINGS.dataFlow, flow),
  flowlet: mapping(BINDINGS.flowlet, flow),
  pipeline: mapping(BINDINGS.pipeline, (properties) => ({
    ...described(properties),
    folder: folder(properties),
    concurrency: properties.concurrency,
    moniterMetricsAfterDuration: valueAt(properties, 'policy', 'elapsedTimeMetric', 'duration'),
    parameters: defaults(properties, 'parameters'),
    variables: defaults(properties, 'variables'),
    activitiesJson: isEmpty(properties.activities) ? undefined : Document.json(arrayAt(properties, 'activities')),
  })),
  dataset: mapping(BINDINGS.dataset, (properties, settings) => ({
    ...described(properties),
    folder: folder(properties),
    type: properties.type,
    linkedService: reference(properties.linkedServiceName),
    parameters: defaults(properties, 'parameters'),
    typePropertiesJson: Document.json(settings),
    schemaJson: isEmpty(properties.schema) ? undefined : Document.json(properties.schema ?? []),
  })),
  linkedService: mapping(BINDINGS.linkedService, (properties, settings) => ({
    ...described(properties),
    type: properties.type,
    integrationRuntime: reference(properties.connectVia),
    parameters: defaults(properties, 'parameters'),
    typePropertiesJson: Document.json(settings),
    additionalProperties: properties.version === undefined ? undefined : { version: properties.version },
  })),
  integrationRuntime: mapping(BINDINGS.integrationRuntime, (properties, settings) => {
    const cluster = objectAt(settings, 'computeProperties', 'dataFlowProperties');
    return {
      description: described(properties).description,
      location: valueAt(settings, 'computeProperties', 'location'),
      computeType: cluster.computeType,
      coreCount: cluster.coreCount,
      timeToLiveMin: cluster.timeToLive,
      cleanupEnabled: cluster.cleanup,
      virtualNetworkEnabled: properties.managedVirtualNetwork === undefined ? undefined : true,
    };
  }),
  selfHostedRuntime: mapping(BINDINGS.selfHostedRuntime, (properties, settings) => {
    const resourceId = valueAt(settings, 'linkedInfo', 'resourceId');
    return {
      description: described(properties).description,
      rbacAuthorization: resourceId === undefined ? undefined : [{ resourceId }],
    };
  }),
  credential: mapping(BINDINGS.credential, (properties, settings) => ({
    ...described(properties),
    identityId: settings.resourceId,
  })),
  scheduleTrigger: mapping(BINDINGS.scheduleTrigger, (properties, settings) => {
    const { frequency, interval, startTime, endTime, timeZone } = objectAt(settings, 'recurrence');
    const times = objectAt(settings, 'recurrence', 'schedule');
    const monthly = unlessEmpty(
      objectsAt(times, 'monthlyOccurrences').map(({ day, occurrence }) => ({ weekday: day, week: occurrence })),
    );
    const schedule = isEmpty(times)
      ? undefined
      : {
          minutes: list(times, 'minutes'),
          hours: list(times, 'hours'),
          daysOfWeek: list(times, 'weekDays'),
          daysOfMonth: list(times, 'monthDays'),
          monthly,
        };
    return {
      ...trigger(properties),
      pipeline: targets(properties),
      frequency,
      interval,
      startTime,
      endTime,
      timeZone,
      schedule,
    };
  }),
  tumblingWindowTrigger: mapping(BINDINGS.tumblingWindowTrigger, (properties, settings) => {
    const { frequency, interval, startTime, endTime, delay, maxConcurrency } = settings;
    const { count, intervalInSeconds } = objectAt(settings, 'retryPolicy');
    const dependencies = objectsAt(settings, 'dependsOn').map(({ referenceTrigger, offset, size }) => ({
      triggerName: valueAt(referenceTrigger, 'referenceName'),
      offset,
      size,
    }));
    const retry = count ? { count, interval: intervalInSeconds } : undefined;
    return {
      ...trigger(properties),
      pipeline: targets(properties)[0],
      frequency,
      interval,
      startTime,
      endTime,
      delay,
      maxConcurrency,
      retry,
      triggerDependency: unlessEmpty(dependencies),
    };
  }),
  blobEventTrigger: mapping(BINDINGS.blobEventTrigger, (properties, settings) => {
    const { scope, blobPathBeginsWith, blobPathEndsWith, ignoreEmptyBlobs } = settings;
    return {
      ...trigger(properties),
      pipeline: targets(properties),
      storageAccountId: scope,
      events: list(settings, 'events'),
      blobPathBeginsWith,
      blobPathEndsWith,
      ignoreEmptyBlobs,
    };
  }),
} as const;

export type MappingName = keyof typeof MAPPINGS;
