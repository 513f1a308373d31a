import type { Design } from './design.js';
import { type FieldFault, Problem } from './problem.js';

export interface FormField {
  name: string;
  title?: string;
  type: 'text' | 'search' | 'hidden' | 'array[text]';
  required?: boolean;
  value?: string;
  options?: string[];
}

export interface Form {
  name: string;
  title: string;
  method: string;
  href: string;
  type?: string;
  fields: FormField[];
}

/** The values that a request carried. Every field may repeat, as it may in a urlencoded body. */
export type FieldValues = Map<string, unknown[]>;

const MAX_LENGTH = 200;
const MAX_CHOICES = 20;

function writeForm(design: Design, form: Omit<Form, 'method' | 'type'>): Form {
  const hidden: FormField[] = design.hiddenField ? [{ name: 'formToken', type: 'hidden', value: 'k7Qm2x' }] : [];
  return { ...form, method: design.writeMethod, type: design.bodyType, fields: [...form.fields, ...hidden] };
}

export function createForm(design: Design, href: string): Form {
  const fields: FormField[] = [
    { name: 'question', title: 'Question', type: 'text', required: true },
    { name: 'choices', title: 'Choices', type: 'array[text]', required: true },
  ];
  if (design.optionalField) fields.push({ name: 'author', title: 'Your name', type: 'text' });
  if (design.requiredField) {
    fields.push({ name: 'category', title: 'Category', type: 'text', required: true, options: ['work', 'life'] });
  }
  return writeForm(design, { name: 'create', title: 'Ask a question', href, fields });
}

export const voteForm = (design: Design, href: string): Form =>
  writeForm(design, { name: 'vote', title: 'Vote for this choice', href, fields: [] });

export const searchForm = (href: string): Form => ({
  name: 'search',
  title: 'Search the questions',
  method: 'GET',
  href,
  fields: [{ name: 'q', title: 'Text to find', type: 'search' }],
});

export const deleteForm = (href: string): Form => ({
  name: 'delete',
  title: 'Delete this question',
  method: 'DELETE',
  href,
  fields: [],
});

function faultOf(field: FormField, given: unknown[]): string | undefined {
  if (field.type === 'hidden') return given[0] === field.value ? undefined : 'must be sent as the form has it';
  if (given.length === 0) return field.required ? 'is required' : undefined;
  if (!given.every((value): value is string => typeof value === 'string')) return 'must be text';
  if (given.some((text) => text.length > MAX_LENGTH)) return `must have at most ${MAX_LENGTH} characters`;
  if (field.type === 'array[text]') {
    if (given.length < 2 || given.length > MAX_CHOICES) return `must have from 2 to ${MAX_CHOICES} values`;
    return new Set(given).size < given.length ? 'must not repeat a value' : undefined;
  }
  if (given.length > 1) return 'must have one value';
  const { options } = field;
  return options && !given.every((text) => options.includes(text)) ? `must be ${options.join(' or ')}` : undefined;
}

/** Returns the texts of each field, or throws a 422 that names each faulty one. Other values are ignored. */
export function validate(form: Form, values: FieldValues): Record<string, string[]> {
  const accepted: Record<string, string[]> = {};
  const faults: FieldFault[] = [];
  for (const field of form.fields) {
    const given = (values.get(field.name) ?? []).filter((value) => value !== null && value !== '');
    const detail = faultOf(field, given);
    if (detail) faults.push({ field: field.name, detail });
    else accepted[field.name] = given.map(String);
  }
  if (faults.length === 0) return accepted;
  throw new Problem(422, `${faults.map(({ field, detail }) => `${field} ${detail}`).join('; ')}.`, { faults });
}
