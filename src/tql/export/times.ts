/** Microseconds since 1970 of an ISO day or time, as if one that names no zone were in UTC. A time of day counts from midnight. */
export function microseconds(iso: string): bigint {
  const text = iso[2] === ':' ? `1970-01-01T${iso}` : iso;
  const [, fraction = ''] = /\.(\d+)/.exec(text) ?? [];
  const seconds = text.replace(/\.\d+/, '').replace(/T[\d:]+$/, '$&Z');
  return BigInt(Date.parse(seconds)) * 1000n + BigInt(fraction.padEnd(6, '0'));
}
