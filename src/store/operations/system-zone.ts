/** With TZ set to nothing, or to a name that it does not know, the system keeps UTC and names no zone. */
export function systemZone(): string {
  const { timeZone = 'UTC' } = new Intl.DateTimeFormat().resolvedOptions();
  return timeZone === 'Etc/Unknown' ? 'UTC' : timeZone;
}
