import type { TrailStep } from '../../index.js';
import { localPart } from '../../support/nearest.js';
import type { ApiMap, MappedField, MappedKind, Named, Transition } from './model.js';

/** The steps from the root to something. */
export type Trail = readonly TrailStep[];

export const isHypermedia = (format: string): boolean => !['text', 'binary', 'empty'].includes(format);

/** Whether a client has to give the field a value. */
export const isNeeded = ({ required, prefilled, type }: MappedField): boolean =>
  required === true && !prefilled && type !== 'hidden';

export function byName<T extends Named>(members: readonly T[] = []): Map<string, T> {
  return new Map(members.map((member) => [member.name, member]));
}

/** A kind's rels and actions, each with the step that takes it. */
export function transitionsOf({ rels, actions }: MappedKind): { step: TrailStep; transition: Transition }[] {
  return [
    ...rels.map((transition) => ({ step: { rel: transition.name }, transition })),
    ...actions.map((transition) => ({ step: { action: transition.name }, transition })),
  ];
}

export const stepText = ({ rel, action }: TrailStep): string => rel ?? `${action}()`;

/** Like `stepText`, but a rel that is a URL is shortened to its last part. */
export const shortText = (step: TrailStep): string =>
  (step.rel?.includes('/') && localPart(step.rel)) || stepText(step);

/** `root > questions > create()`. */
export const routeText = (trail: Trail): string => ['root', ...trail.map(shortText)].join(' > ');

/** The shortest route to each kind, nearest kinds first. */
export function routesOf(map: ApiMap): Map<MappedKind, Trail> {
  const kinds = byName(map.kinds);
  const routes = new Map<MappedKind, Trail>([[kinds.get(map.root) as MappedKind, []]]);
  for (const [kind, trail] of routes) {
    for (const { step, transition } of transitionsOf(kind)) {
      for (const target of targetsOf(transition, kinds)) if (!routes.has(target)) routes.set(target, [...trail, step]);
    }
  }
  return routes;
}

export function targetsOf({ to = [] }: Transition, kinds: Map<string, MappedKind>): MappedKind[] {
  return to.flatMap((name) => kinds.get(name) ?? []);
}
