const DAY = 86_400_000;
const WEEK = 7 * DAY;
/** 1970-01-01 was a Thursday, so its week began three days earlier. */
const FIRST_MONDAY = -3 * DAY;

/** One of HTML's date and time input types. */
export interface DateType {
  description: string;
  /** Its name in JSON Schema, where one means the same. */
  format?: string;
  /** What `step` counts, and how much of `toNumber`'s scale that is. */
  unit: string;
  unitSize: number;
  /** The text's place on a scale, for comparing. NaN if the text is not of this type, or names no real day. */
  toNumber(text: string): number;
  /** A Date as this type's text, in UTC. */
  spell(date: Date): string;
}

const spellDay = (date: Date): string => date.toISOString().slice(0, -14);
const spellTime = (date: Date): string => date.toISOString().slice(-13, -5);

// HTML §2.3.5, "Dates and times".
export const DATE_TYPES = new Map<string, DateType>(
  Object.entries({
    date: {
      description: 'a date such as 2030-01-31',
      format: 'date',
      unit: 'days',
      unitSize: DAY,
      toNumber: parseDay,
      spell: spellDay,
    },
    month: {
      description: 'a month such as 2030-01',
      unit: 'months',
      unitSize: 1,
      toNumber: parseMonth,
      spell: (date: Date) => spellDay(date).slice(0, -3),
    },
    week: {
      description: 'a week such as 2030-W05',
      unit: 'weeks',
      unitSize: 1,
      toNumber: parseWeek,
      spell: spellWeek,
    },
    time: {
      description: 'a time such as 17:30',
      unit: 'seconds',
      unitSize: 1000,
      toNumber: parseTime,
      spell: spellTime,
    },
    'datetime-local': {
      description: 'a date and time such as 2030-01-31T17:30',
      unit: 'seconds',
      unitSize: 1000,
      toNumber: parseDateTime,
      spell: (date: Date) => `${spellDay(date)}T${spellTime(date)}`,
    },
  }),
);

/** A Date becomes the text that its field's type asks for, in UTC. */
export function spellDates(value: unknown, type: string): unknown {
  if (Array.isArray(value)) return value.map((member) => spellDates(member, type));
  if (!(value instanceof Date) || Number.isNaN(value.getTime())) return value;
  return DATE_TYPES.get(type)?.spell(value) ?? value.toISOString();
}

/** Whether a Date would be spelled differently by the local clock, for a type that carries no time zone. */
export function dependsOnTimeZone(value: unknown, type: string): boolean {
  if (!(value instanceof Date)) return false;
  return spellDates(value, type) !== spellDates(localAsUtc(value), type) && DATE_TYPES.has(type);
}

function localAsUtc(date: Date): Date {
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000);
}

function parseDay(text: string): number {
  const [, year = 0, month = 0, day = 0] = /^(\d{4,})-(\d\d)-(\d\d)$/.exec(text)?.map(Number) ?? [];
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  // A day that the month lacks, such as 31 February, has rolled over into another month.
  return year > 0 && date.getUTCMonth() === month - 1 ? date.getTime() : Number.NaN;
}

function parseMonth(text: string): number {
  const date = new Date(parseDay(`${text}-01`));
  return (date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth();
}

const weekOf = (time: number): number => Math.floor((time - FIRST_MONDAY) / WEEK);

// A year's first week holds 4 January, and its last holds 28 December.
function parseWeek(text: string): number {
  const [, year, number] = /^(\d{4,})-W(\d\d)$/.exec(text) ?? [];
  const week = weekOf(parseDay(`${year}-01-04`)) + Number(number) - 1;
  return Number(number) > 0 && week <= weekOf(parseDay(`${year}-12-28`)) ? week : Number.NaN;
}

function spellWeek(date: Date): string {
  const week = weekOf(date.getTime());
  // A week belongs to the year of its Thursday.
  const year = spellDay(new Date(week * WEEK)).slice(0, -6);
  return `${year}-W${String(week - parseWeek(`${year}-W01`) + 1).padStart(2, '0')}`;
}

function parseTime(text: string): number {
  const [, hours, minutes, seconds = 0] = /^([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?$/.exec(text) ?? [];
  return (Number(hours) * 60 + Number(minutes)) * 60_000 + Number(seconds) * 1000;
}

// Servers give this type to instants too, so an offset is allowed. Text without one counts as UTC.
function parseDateTime(text: string): number {
  const [, day = '', time = '', sign, hours = 0, minutes = 0] =
    /^([\d-]+)[T ]([\d:.]+)(?:Z|([+-])(\d\d):?(\d\d)?)?$/.exec(text) ?? [];
  const offset = (Number(hours) * 60 + Number(minutes)) * 60_000;
  return parseDay(day) + parseTime(time) + (sign === '-' ? offset : -offset);
}
