import { parentPort } from 'node:worker_threads';
import { type ChunkProfile, profileChunk } from '../../tql/infer/profile.ts';
import { codecFor } from './encoding.ts';
import type { ProfileJob } from './profile-thread.ts';

function profile({ bytes, encoding, plan }: ProfileJob): ChunkProfile | undefined {
  try {
    return profileChunk(codecFor(encoding).decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)), plan);
  } catch {
    // The main thread then reads the chunk itself, and can say on which line of the file the fault lies.
    return undefined;
  }
}

parentPort?.on('message', (job: ProfileJob) => parentPort?.postMessage(profile(job)));
