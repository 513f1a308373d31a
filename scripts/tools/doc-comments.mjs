// Checks that each public class, function and method has an example, and names the errors that it throws.
// test/interop/samples.test.ts compiles the examples.
import { Comment, ReflectionKind } from 'typedoc';

/** relway implements these interfaces. A user implements the others, such as `Store`, so they need no examples. */
const IMPLEMENTED = new Set(['Client', 'Navigable', 'Demo', 'Recording']);

/** The language calls these, as it does on any promise or value. */
const STANDARD_METHODS = new Set(['then', 'catch', 'finally', 'toJSON', 'toString']);

/** These have no error to name. */
const NEVER_THROW = new Set([
  'Action.jsonSchema',
  'Action.schema',
  'Client.close',
  'Client.redact',
  'Client.root',
  'Client.stats',
  'Demo.close',
  'Demo.polls',
  'Resource.bytes',
  'Resource.can',
  'Resource.text',
  'demonstrateEvolution',
  'generateTypes',
  'renderDiff',
]);

function isMainMethod({ name, parent, inheritedFrom }) {
  const isOurs = parent.kindOf(ReflectionKind.Class) || IMPLEMENTED.has(parent.name);
  return isOurs && !inheritedFrom && !STANDARD_METHODS.has(name);
}

/** The text of each such tag, on the declaration and on its overloads. */
function tagsOf(reflection, tag) {
  return [reflection, ...(reflection.signatures ?? [])]
    .flatMap(({ comment }) => comment?.getTags(tag) ?? [])
    .map(({ content }) => Comment.combineDisplayParts(content));
}

/** A sentence for each thing that a doc comment of the TypeDoc project lacks or gets wrong. */
export function findGaps(project) {
  const [errorCode] = project.getReflectionsByKind(ReflectionKind.TypeAlias).filter(({ name }) => name === 'ErrorCode');
  const codes = new Set(errorCode.type.types.map(({ value }) => value));
  const members = [
    ...project.getReflectionsByKind(ReflectionKind.Class | ReflectionKind.Function),
    ...project.getReflectionsByKind(ReflectionKind.Method).filter(isMainMethod),
  ];
  return members.flatMap((member) => {
    const name = member.kindOf(ReflectionKind.Method) ? `${member.parent.name}.${member.name}` : member.name;
    const [examples, errors] = [tagsOf(member, '@example'), tagsOf(member, '@throws')];
    const mayThrow = !member.kindOf(ReflectionKind.Class) && !NEVER_THROW.has(name);
    const gaps = [];
    if (!examples.some((text) => text.includes('```ts'))) gaps.push(`${name} has no @example with a ts block.`);
    if (mayThrow && errors.length === 0) {
      gaps.push(`${name} has no @throws. If it never throws, list it in scripts/tools/doc-comments.mjs.`);
    }
    // A name that starts with RELWAY_ is an environment variable.
    for (const [, code] of errors.join().matchAll(/`(?!RELWAY_)([A-Z]+(?:_[A-Z]+)+)`/g)) {
      if (!codes.has(code)) gaps.push(`The @throws of ${name} names ${code}, which is no ErrorCode.`);
    }
    return gaps;
  });
}
