const UUID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/gi;
const STATE = /(?:^|[-_])(?:state|status|phase|stage)$|[a-z](?:State|Status|Phase|Stage)$|^[_@]?(?:type|kind)$/;
const SWITCH = /^(?:is[-_]?)?(?:done|open|active|paid|sent|complete|[a-z]+ed)$/i;

/**
 * A control's name with `*` for each id in it, as in `remove-1017` or `quantity[17]`.
 * A small number is part of the name, as in `address_2`, unless it is in `ids`.
 */
export function withoutIds(name: string, ids: readonly string[] = []): string {
  return name
    .replace(UUID, '*')
    .replace(/(?<=\[)\d+(?=\])/g, '*')
    .replace(/(?<=^|[-_:./])\d+$/, (number) => (number.length > 2 || ids.includes(number) ? '*' : number));
}

/** Whether a name has a `*`. It then stands for any number of names, and a resource may have none of them. */
export const isPattern = (name: string): boolean => /(?:^|[-_:./[])\*/.test(name);

/** Whether a property is one like `status`, `type` or `archived`, on which a resource's other members may depend. */
export const namesAState = (name: string, types: readonly string[]): boolean =>
  STATE.test(name) || (types.includes('boolean') && SWITCH.test(name));
