import type { Command, Option } from 'commander';
import { savedNames } from '../config/file.js';

// The scripts hold no names. They ask `relway completion --words`, so they stay right as commands and saved APIs change.
const SCRIPTS = {
  bash: `_relway() {
  local IFS=$'\\n' words line=\${COMP_LINE:0:COMP_POINT}
  IFS=$' \\t' read -ra words <<< "$line"
  [[ $line == *[[:space:]] ]] && words+=('')
  COMPREPLY=($(relway completion --words -- "\${words[@]:1}" 2>/dev/null))
}
complete -o default -F _relway relway`,
  zsh: `#compdef relway
_relway() {
  local -a found
  found=(\${(f)"$(relway completion --words -- "\${(@)words[2,CURRENT]}" 2>/dev/null)"})
  if (( $#found )); then compadd -a found; else _files; fi
}
if [[ $funcstack[1] == _relway ]]; then _relway; else compdef _relway relway; fi`,
  fish: `function __relway_complete
    set -l current (commandline -ct)
    set -l found (relway completion --words -- (commandline -opc)[2..-1] "$current" 2>/dev/null)
    if set -q found[1]
        printf '%s\\n' $found
    else
        __fish_complete_path "$current"
    end
end
complete -c relway -f -a '(__relway_complete)'`,
};

/** `relway completion`. With `words`, the arguments are a command line, and the last of them is being typed. */
export async function completion(program: Command, args: string[], { words }: { words?: boolean }): Promise<void> {
  if (words) {
    const partial = args.at(-1) ?? '';
    const found = await candidates(program, args.slice(0, -1), partial);
    for (const word of found) if (word.startsWith(partial)) process.stdout.write(`${word}\n`);
    return;
  }
  const [shell = '', ...extra] = args;
  if (!Object.hasOwn(SCRIPTS, shell) || extra.length > 0) program.error('error: Name one shell: bash, zsh or fish.');
  process.stdout.write(`${SCRIPTS[shell as keyof typeof SCRIPTS]}\n`);
}

const optionNamed = ({ options }: Command, word: string): Option | undefined =>
  options.find(({ long, short }) => word === long || word === short);

async function candidates(program: Command, earlier: string[], partial: string): Promise<string[]> {
  let command = program;
  let argumentCount = 0;
  let awaitingValue: Option | undefined;
  for (const word of earlier) {
    const subcommand = argumentCount === 0 ? command.commands.find((one) => one.name() === word) : undefined;
    if (awaitingValue && (awaitingValue.required || !word.startsWith('-'))) awaitingValue = undefined;
    else if (word.startsWith('-'))
      awaitingValue = [optionNamed(command, word)].find((one) => one?.required || one?.optional);
    else if (subcommand) command = subcommand;
    else argumentCount++;
  }
  const help = command.createHelp();
  if (partial.startsWith('-') && !awaitingValue?.required)
    return help.visibleOptions(command).flatMap(({ long }) => long ?? []);
  if (awaitingValue) return awaitingValue.argChoices ?? [];
  if (command.name() === 'completion') return argumentCount === 0 ? Object.keys(SCRIPTS) : [];
  const subcommands = argumentCount === 0 ? help.visibleCommands(command).map((one) => one.name()) : [];
  return [...subcommands, ...(await savedApis(command, argumentCount))];
}

/** Saved APIs, where the next argument is a URL or a saved name. */
async function savedApis(command: Command, position: number): Promise<string[]> {
  if (!/url|name/.test(command.registeredArguments[position]?.name() ?? '') || command.name() === 'add') return [];
  // A damaged file is reported by the command that needs it, and not in the middle of a line.
  const names = await savedNames().catch(() => []);
  return names.map((name) => `@${name}`);
}
