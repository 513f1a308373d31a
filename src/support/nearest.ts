const COMPARED = 64;
const LISTED = 20;

/** Names ordered by how close they are to the one that was asked for. */
export function nearestFirst(wanted: string, names: Iterable<string>): string[] {
  const target = wanted.toLowerCase().slice(-COMPARED);
  const score = (name: string): number => {
    const lower = name.toLowerCase();
    return Math.min(distance(target, lower.slice(-COMPARED)), distance(target, localPart(lower).slice(-COMPARED)));
  };
  return [...new Set(names)]
    .map((name) => ({ name, score: score(name) }))
    .sort((a, b) => a.score - b.score)
    .map(({ name }) => name);
}

/** `orders` for `acme:orders`, `https://rels.example/orders` and `https://rels.example/#orders`. */
export function localPart(rel: string): string {
  const trimmed = rel.endsWith('/') ? rel.slice(0, -1) : rel;
  return trimmed.slice(Math.max(trimmed.lastIndexOf(':'), trimmed.lastIndexOf('/'), trimmed.lastIndexOf('#')) + 1);
}

/** A list for a message, cut short when it is long. */
export function listed(names: readonly string[]): string {
  const rest = names.length > LISTED ? ` and ${names.length - LISTED} more` : '';
  return names.slice(0, LISTED).join(', ') + rest || 'none';
}

function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      const replace = (row[j] as number) + (a[i] === b[j] ? 0 : 1);
      next.push(Math.min(replace, (row[j + 1] as number) + 1, (next[j] as number) + 1));
    }
    row = next;
  }
  return row[b.length] as number;
}
