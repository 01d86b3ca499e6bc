import { parentPort } from 'node:worker_threads';
import { profileChunk } from '../../tql/profile/profile.ts';
import { codecFor } from './encoding.ts';
import { type ParsedChunk, packProfile } from './known-chunk.ts';
import type { ProfileJob } from './profile-thread.ts';

function profile({ bytes, encoding, plan }: ProfileJob): ParsedChunk | undefined {
  try {
    const text = codecFor(encoding).decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
    return packProfile(bytes.length, profileChunk(text, plan));
  } catch {
    // The main thread then reads the chunk itself, and can say on which line of the file the fault lies.
    return undefined;
  }
}

parentPort?.on('message', (job: ProfileJob) => parentPort?.postMessage(profile(job)));
