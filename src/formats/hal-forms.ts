import type { Warn } from '../model/warning.js';
import { asList, isRecord } from '../support/values.js';
import { toText } from './coerce.js';
import { readForm } from './form.js';
import type { WrittenForm } from './reader.js';

/** The `_templates` of a HAL document. */
export function readTemplates(templates: unknown, warn: Warn): WrittenForm[] {
  if (!isRecord(templates)) {
    if (asList(templates).length > 0) warn('BROKEN_CONTROL', '"_templates" is not an object and was skipped.');
    return [];
  }
  return Object.entries(templates).flatMap(([name, template]) => {
    if (template === null) return [];
    // A target of the wrong type must not fall back to `self`: the write would go to the wrong place.
    if (!isRecord(template) || typeof (template.target ?? '') !== 'string') {
      warn('BROKEN_CONTROL', `The template "${name}" is not an object with a text target, and was skipped.`);
      return [];
    }
    const { target, contentType: type, properties: fields } = template;
    const spelled = { name, href: toText(target), type, fields, defaultType: 'application/json', hasValueLists: false };
    return readForm(template, spelled, warn);
  });
}
