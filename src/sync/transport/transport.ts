import type { Oid } from '../../store/git/object.ts';
import { TqlError } from '../../tql/errors.ts';
import { hostWords } from './host-words.ts';

/** How remotes are reached. */
export interface Connection {
  /** A password or access token for https. It is sent only when the server asks. */
  token?: string;
  /** How long a remote may stay silent. */
  timeoutSeconds?: number;
  /** The environment of the system's git, and of proxies and authorities, if it is not to be this process's own. */
  environment?: Record<string, string | undefined>;
  /** Whether git and ssh may ask for a password on the terminal. */
  interactive?: boolean;
}

export interface RefUpdate {
  ref: string;
  from: Oid | undefined;
  /** Undefined deletes the ref. */
  to: Oid | undefined;
  /** Lets `to` drop the history of `from`. */
  replaces?: boolean;
}

/** One remote. Transports move objects and the remote's refs; local refs are the caller's business. */
export interface Transport {
  /** The remote's refs, every branch among them. */
  list(): Promise<Map<string, Oid>>;
  /** Stores the objects behind some refs. `present` are commits whose history is already here. */
  download(wanted: ReadonlyMap<string, Oid>, present: readonly Oid[]): Promise<void>;
  /** Changes refs, and returns the reason for each that was refused. None loses a commit that `from` lacks. */
  upload(updates: readonly RefUpdate[], present: readonly Oid[]): Promise<Map<string, string>>;
}

export const DEFAULT_TIMEOUT_SECONDS = 20;

export const CUT_SHORT = 'the transfer was cut short';

export function unreachable(url: string, reason: string): TqlError {
  return new TqlError(
    'remote_unreachable',
    `cannot reach ${url}: ${reason}`,
    'check the address and the network, then try again; nothing was lost',
  );
}

export function silent(url: string, seconds: number): TqlError {
  const hint = 'try again later, or allow more time with TQLSTORE_TIMEOUT=<seconds>';
  return new TqlError('remote_unreachable', `${url} did not answer for ${seconds} s`, hint);
}

/** A host that has asked to be left alone for a while. */
export class Busy extends TqlError {
  constructor(
    message: string,
    readonly seconds: number | undefined,
  ) {
    super('remote_unreachable', message, `try again ${seconds ? `in ${seconds} s` : 'later'}; nothing was lost`);
  }
}

export function otherHash(url: string): TqlError {
  return new TqlError(
    'remote_unreachable',
    `${url} is a SHA-256 repository, and traces need one in SHA-1`,
    'use another repository, made with `git init --bare --object-format=sha1`',
  );
}

/** The reason for a refused update: git's word for it, and after a semicolon what the host said. */
export function refusalOf(status: string, said: string): string {
  return [status, hostWords(said)].filter(Boolean).join('; ');
}
