import { createHash } from 'node:crypto';
import { type SignatureRow, signaturesIn, signedNotes } from '../../tql/model/signatures.ts';
import type { Snapshot } from './snapshot.ts';

const DIGEST_LENGTH = 40;

/** What a signature accepts: every byte of the table, how it is split, and the notes that can change a result. */
export function signedDigest({ stored, notes }: Snapshot): string {
  return createHash('sha256')
    .update(`${stored.tree}\n${signedNotes(notes)}`)
    .digest('hex')
    .slice(0, DIGEST_LENGTH);
}

/** The signatures in one document, and whether each holds for another. */
export function checkSignatures(signed: Snapshot, now = signed): (SignatureRow & { current: boolean })[] {
  const rows = signaturesIn(signed.notes);
  const digest = rows.length > 0 ? signedDigest(now) : '';
  return rows.map((row) => ({ ...row, current: row.digest === digest }));
}

export function outdatedSigners(signed: Snapshot, now = signed): string[] {
  return checkSignatures(signed, now).flatMap(({ author, current }) => (current ? [] : author));
}
