import { shortId } from '../../tql/hash.ts';

/** A user service that runs `command` in a workspace, and starts it again if it fails. */
export function systemdUnit(root: string, command: string[]): string {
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

export function launchdUnit(root: string, command: string[]): string {
  const element = (word: string): string =>
    `<string>${word.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`)}</string>`;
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
