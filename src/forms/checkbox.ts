import type { Field } from '../model/controls.js';

/** A lone checkbox, as opposed to a group of them, which offers choices. */
export function isCheckbox({ type, choices, choicesLink, multiple }: Field): boolean {
  return type === 'checkbox' && !choices && !choicesLink && !multiple;
}

/** Whether a value means that the box is ticked. Undefined when it means neither. */
export function isTicked(value: unknown, { checkedValue, uncheckedValue }: Field): boolean | undefined {
  if (typeof value === 'boolean') return value;
  const text = String(value);
  if (checkedValue !== undefined && text === String(checkedValue)) return true;
  if (uncheckedValue !== undefined && text === String(uncheckedValue)) return false;
  if (/^(?:true|on|yes|1)$/i.test(text)) return true;
  return value === null || /^(?:false|off|no|0|)$/i.test(text) ? false : undefined;
}

/** What a field sends for a value: a box with a `checkedValue` sends that when ticked, and usually nothing when not. */
export function checkboxValue(value: unknown, field: Field): unknown {
  if (field.checkedValue === undefined) return value;
  const ticked = isTicked(value, field);
  if (ticked === undefined) return value;
  return ticked ? field.checkedValue : field.uncheckedValue;
}
