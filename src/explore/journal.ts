import type { RelStep } from '../index.js';
import type { Write } from './write/write.js';

/** One thing that the user did, and the earlier move whose result it was done to. `export` turns these into code. */
export type Move =
  | { kind: 'root'; wasRefused?: boolean }
  | { kind: 'go'; url: string }
  | { kind: 'follow'; from: Move; steps: RelStep[] }
  | { kind: 'refresh' | 'discover'; from: Move }
  | { kind: 'items'; from: Move; step: RelStep }
  | { kind: 'write'; from: Move; write: Write };

/** All the moves of a walk, in order. */
export class Journal {
  readonly moves: Move[] = [];
  /** The move that first led to each URL, so that a program can name the resource instead. */
  readonly byUrl = new Map<string, Move>();
  /** The headers that the user added to a move's requests. */
  readonly headers = new Map<Move, Record<string, string>>();
  /** Lines of JavaScript made requests, which are not among the moves. */
  hasGaps = false;

  record(move: Move, url?: string): Move {
    this.moves.push(move);
    if (url !== undefined && !this.byUrl.has(url)) this.byUrl.set(url, move);
    return move;
  }
}

/** A move and those that led to it, the first of them last. */
export function* lineage(move: Move): Generator<Move> {
  for (let one: Move | undefined = move; one; one = 'from' in one ? one.from : undefined) yield one;
}
