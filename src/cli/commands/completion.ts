import { unknownName } from '../../tql/wording.ts';
import { command } from '../command.ts';

// Each script hands the words so far to `tqlstore __complete`, and takes its lines as text, never as code.
const SCRIPTS = new Map([
  [
    'bash',
    `_tqlstore() {
  local candidate quoted
  COMPREPLY=()
  while IFS= read -r candidate; do
    printf -v quoted %q "$candidate"
    COMPREPLY+=("$quoted")
  done < <(tqlstore __complete -- "\${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
}
complete -o default -F _tqlstore tqlstore
`,
  ],
  [
    'zsh',
    `#compdef tqlstore
_tqlstore() {
  local -a candidates
  candidates=(\${(f)"$(tqlstore __complete -- "\${(@)words[2,CURRENT]}" 2>/dev/null)"})
  if (( $#candidates )); then compadd -a candidates; else _files; fi
}
compdef _tqlstore tqlstore
`,
  ],
  [
    'fish',
    `function __tqlstore_complete
  set -l current (commandline -ct)
  set -l words (commandline -opc)
  tqlstore __complete -- $words[2..] "$current" 2>/dev/null | grep .; or __fish_complete_path "$current"
end
complete -c tqlstore -f -a '(__tqlstore_complete)'
`,
  ],
]);

export default command({
  usage: 'completion <shell>',
  summary: 'print a completion script for bash, zsh or fish',
  examples: ['completion bash >> ~/.bashrc', 'completion fish > ~/.config/fish/completions/tqlstore.fish'],
  run(cli, [shell = '']) {
    const script = SCRIPTS.get(shell);
    if (!script) throw unknownName('shell', shell, [...SCRIPTS.keys()]);
    return cli.json ? cli.print({ script }, () => []) : cli.write([script]);
  },
});
