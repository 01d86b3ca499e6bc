import { removeFile, temporaryPath } from '../disk/files.ts';
import { type SourceKind, sourceKind } from '../working/paths.ts';
import type { Source, SourceReader } from './source.ts';

/** Each reader brings packages that take longer to load than most commands take to run. */
const READERS: Record<SourceKind, () => Promise<SourceReader>> = {
  workbook: async () => (await import('./workbook/workbook.ts')).openWorkbook,
  parquet: async () => (await import('./parquet.ts')).openParquet,
  gzip: async () => (await import('./gzip.ts')).openGzip,
};

/** Runs `work` on an open source, and leaves no temporary file behind. */
export async function withSource<T>(gitdir: string, path: string, work: (source: Source) => Promise<T>): Promise<T> {
  const read = await READERS[sourceKind(path) ?? 'workbook']();
  const temporaries: string[] = [];
  const source = await read(path, () => {
    const temporary = temporaryPath(gitdir);
    temporaries.push(temporary);
    return temporary;
  });
  try {
    return await work(source);
  } finally {
    source.close?.();
    for (const temporary of temporaries) removeFile(temporary);
  }
}
