import { differences, withValueAt } from '../../explore/write/differences.js';
import { fieldsOf, valuesAtRisk } from '../../explore/write/fields.js';
import { isSecretName } from '../../explore/write/secrets.js';
import { withContents } from '../../explore/write/values.js';
import { BadRequestError, type Fault, type Field, type Resource } from '../../index.js';
import { isEmpty, own, type Values, valueAt } from '../../support/values.js';
import type { WriteFlags } from '../input/write-flags.js';
import { note } from '../terminal/output.js';
import { styleFor } from '../terminal/style.js';
import { askField, complain, type FormContext, faultsOf } from './ask.js';

/** Fills one form at a terminal: it asks for what is missing, and again for what the server refuses. */
export class FormDialogue {
  /** What has been typed so far, after the command and at the questions. */
  values: Values;
  readonly #form: FormContext;
  readonly #flags: WriteFlags;
  /** What a PUT would wipe, and so is offered as the answer. */
  readonly #current: Values;

  constructor(form: FormContext, resource: Resource, values: Values, flags: WriteFlags) {
    this.values = values;
    this.#form = form;
    this.#flags = flags;
    this.#current = valuesAtRisk(form.action, resource);
  }

  /** The answers to offer next time. Those that only repeat the resource would undo another's change by then. */
  get draft(): Values {
    const isSecret = (name: string): boolean => isSecretName(name, this.#form.action);
    const typed = Object.entries(this.values).filter(
      ([name, value]) => !isSecret(name) && differences(own(this.#current, name), withContents(value)).length > 0,
    );
    return Object.fromEntries(typed);
  }

  /** `draft` holds the answers of an earlier try, which are offered again. */
  async askMissing(draft: Values = {}): Promise<void> {
    const { action, options } = this.#form;
    const faults = faultsOf(action, this.values, options);
    // A mistyped name is reported before the user has answered a whole form for nothing.
    if (faults.length > 0 && this.#fieldsAtFault(faults).length === 0)
      action.prepare(withContents(this.values), options);
    const refused = faults.filter(({ field }) => valueAt(this.values, field) !== undefined);
    for (const { field, message } of refused) complain(field, message);
    const suggestions = { ...this.#current, ...(Object.keys(this.values).length === 0 && draft) };
    await this.#ask([...new Set([...this.#fieldsAtFault(refused), ...this.#missingFields()])], suggestions);
  }

  /** Whether other answers could get past an error. */
  canMend(error: unknown): error is BadRequestError {
    const wasRefused = error instanceof BadRequestError && error.outcome !== 'applied' && error.outcome !== 'unknown';
    return wasRefused && !this.#flags.yes && this.#askable.length > 0;
  }

  /** Asks for the fields that the server named. If it named none, it offers every answer again. */
  async askAgain({ problem }: BadRequestError): Promise<void> {
    const named = this.#fieldsAtFault(problem.faults);
    if (named.length > 0) return this.#ask(named, this.#current);
    note(styleFor(process.stderr).dim('Here are your answers again. Enter keeps one, := clears it, and Ctrl-C stops.'));
    await this.#ask(this.#askable, this.values);
  }

  get #askable(): Field[] {
    return fieldsOf(this.#form.action).filter(({ type }) => type !== 'hidden');
  }

  /** With no values given, every field is asked for. With some, only those without a default; with `--yes`, only the required. */
  #missingFields(): Field[] {
    const { yes } = this.#flags;
    const hasValues = Object.keys(this.values).length > 0;
    return this.#askable.filter(({ name, required, readOnly, value }) => {
      if (valueAt(this.values, name) !== undefined) return false;
      if (!isEmpty(value)) return !hasValues && !yes && !readOnly;
      return required || !yes;
    });
  }

  /** The fields that faults are about, if the user can mend every one of them. */
  #fieldsAtFault(faults: readonly Fault[]): Field[] {
    const found = faults.map(({ field }) =>
      this.#askable.find(({ name }) => name === field || name === field.replace(/^#?\//, '')),
    );
    return found.includes(undefined) ? [] : [...new Set(found as Field[])];
  }

  async #ask(fields: Field[], suggestions: Values): Promise<void> {
    for (const field of fields) {
      const value = await askField(this.#form, field, own(suggestions, field.name));
      this.values = withValueAt(this.values, [field.name], value);
    }
  }
}
