import { Polls } from './polls.js';

const VOTES: Record<string, Record<string, number>> = {
  'Which language for a new service?': { TypeScript: 42, Go: 31, Rust: 27, Python: 25 },
  'Which editor do you open first?': { 'VS Code': 51, Vim: 23, Emacs: 9 },
  'Tea or coffee?': { Tea: 18, Coffee: 44 },
  'Which hypermedia format?': { Siren: 12, HAL: 19, 'HAL-FORMS': 14 },
  'Merge or rebase?': { Merge: 21, Rebase: 26, Squash: 30 },
  'Light or dark theme?': { Light: 15, Dark: 48 },
  'Which database by default?': { PostgreSQL: 55, SQLite: 24, MariaDB: 8 },
  'Deploy on a Friday?': { Always: 11, Never: 29, 'Before lunch': 22 },
  'Where does an API version go?': { Path: 33, Header: 12, Nowhere: 17 },
  'Which language to learn next?': { Elixir: 14, Zig: 16, OCaml: 7 },
  'One repository or many?': { One: 28, Many: 20 },
  'Tests first or code first?': { Tests: 19, Code: 35 },
};

export function seededPolls(): Polls {
  const polls = new Polls();
  for (const [question, votes] of Object.entries(VOTES)) {
    for (const choice of polls.create({ question, choices: Object.keys(votes) }).choices) {
      choice.votes = votes[choice.choice] ?? 0;
    }
  }
  return polls;
}
