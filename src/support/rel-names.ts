/** RFC 8288 §2.1.1: a registered rel is compared without regard to case. */
export function isSelfRel(rel: string): boolean {
  return rel.toLowerCase() === 'self';
}

export function isPagingRel(rel: string): boolean {
  return /^(?:next|prev|previous|first|last)$/i.test(rel);
}
