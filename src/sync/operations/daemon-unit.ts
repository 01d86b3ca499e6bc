import { userInfo } from 'node:os';
import { system } from '../../store/disk/system.ts';
import { TqlError } from '../../tql/errors.ts';
import { shortId } from '../../tql/hash.ts';

export type Manager = 'systemd' | 'launchd' | 'schtasks';

/** In ASCII alone, so that it is read rightly whichever encoding a shell saves it in. */
function xml(text: string): string {
  return text.replace(/[&<>]|[^ -~]/gu, (character) => `&#${character.codePointAt(0)};`);
}

/** A user service that runs `command` in a workspace, and starts it again if it fails. */
function systemdUnit(root: string, command: string[]): string {
  const quoted = (word: string): string => JSON.stringify(word).replace(/[%$]/g, '$&$&');
  return `[Unit]
Description=tqlstore daemon ${shortId(root)}

[Service]
ExecStart=${command.map(quoted).join(' ')}
Restart=on-failure
RestartSec=10

[Install]
WantedBy=default.target
`;
}

function launchdUnit(root: string, command: string[]): string {
  const element = (word: string): string => `<string>${xml(word)}</string>`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">
<plist version="1.0">
<dict>
  <key>Label</key>${element(`tqlstore.${shortId(root)}`)}
  <key>ProgramArguments</key>
  <array>
    ${command.map(element).join('\n    ')}
  </array>
  <key>RunAtLoad</key><true/>
  <key>KeepAlive</key><dict><key>SuccessfulExit</key><false/></dict>
</dict>
</plist>
`;
}

/** A word of a command line, as Windows programs split one: backslashes count double only before a quote. */
function windowsWord(word: string): string {
  return `"${word.replace(/(\\*)("|$)/g, (_, slashes, quote) => slashes + slashes + (quote && '\\"'))}"`;
}

/** A task that names its user needs no administrator. The defaults would stop it on battery, and run it at low priority. */
function scheduledTask(root: string, command: string[]): string {
  const expanded = /%[^%]+%|\$\(Arg\d+\)/.exec(command.join(' '))?.[0];
  if (expanded)
    throw new TqlError(
      'usage',
      `the Task Scheduler would replace ${expanded} in a path`,
      'give that folder another name',
    );
  const [program = '', ...args] = command.map(windowsWord);
  const user = xml([system.environment.USERDOMAIN, userInfo().username].filter(Boolean).join('\\'));
  return `<?xml version="1.0" ?>
<Task version="1.2" xmlns="http://schemas.microsoft.com/windows/2004/02/mit/task">
  <RegistrationInfo><Description>tqlstore daemon ${shortId(root)}</Description></RegistrationInfo>
  <Triggers><LogonTrigger><UserId>${user}</UserId></LogonTrigger></Triggers>
  <Principals>
    <Principal id="Author"><UserId>${user}</UserId><LogonType>InteractiveToken</LogonType></Principal>
  </Principals>
  <Settings>
    <DisallowStartIfOnBatteries>false</DisallowStartIfOnBatteries>
    <StopIfGoingOnBatteries>false</StopIfGoingOnBatteries>
    <ExecutionTimeLimit>PT0S</ExecutionTimeLimit>
    <Priority>5</Priority>
  </Settings>
  <Actions Context="Author">
    <Exec>
      <Command>${xml(program)}</Command>
      <Arguments>${xml(args.join(' '))}</Arguments>
    </Exec>
  </Actions>
</Task>
`;
}

const USUAL: Partial<Record<NodeJS.Platform, Manager>> = { darwin: 'launchd', win32: 'schtasks' };

/** What starts the daemon at login. `commandTo` gives the command line of `daemon run` or `daemon start`. */
export function daemonUnit(
  root: string,
  commandTo: (verb: 'run' | 'start') => string[],
  manager = USUAL[system.platform],
): string {
  // A task that ran the daemon itself would keep a console window open, and closing that would end it.
  if (manager === 'schtasks') return scheduledTask(root, commandTo('start'));
  return (manager === 'launchd' ? launchdUnit : systemdUnit)(root, commandTo('run'));
}
