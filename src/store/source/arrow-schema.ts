import { TimeUnit, Type, tableFromIPC } from '@uwdata/flechette';
import type { FileMetaData } from 'hyparquet';

const UNITS = {
  [TimeUnit.SECOND]: 'seconds',
  [TimeUnit.MILLISECOND]: 'milliseconds',
  [TimeUnit.MICROSECOND]: 'microseconds',
  [TimeUnit.NANOSECOND]: 'nanoseconds',
};

/** What Parquet's own types cannot say of a column: the unit of a duration, and the zone in which times were kept. */
export interface ArrowFacts {
  unit?: string;
  zone?: string;
}

/** By column. pandas and Polars keep these in an Arrow schema beside Parquet's. Undefined if a file has one that cannot be read. */
export function arrowFacts({ key_value_metadata: entries = [] }: FileMetaData): Map<string, ArrowFacts> | undefined {
  const encoded = entries.find(({ key }) => key === 'ARROW:schema')?.value;
  if (!encoded) return new Map();
  try {
    const { fields } = tableFromIPC(new Uint8Array(Buffer.from(encoded, 'base64'))).schema;
    return new Map(
      fields.map(({ name, type }): [string, ArrowFacts] => {
        if (type.typeId === Type.Duration) return [name, { unit: UNITS[type.unit] }];
        const zone = type.typeId === Type.Timestamp ? type.timezone : null;
        return [name, zone && !/^((Etc\/)?UTC|\+00:00)$/.test(zone) ? { zone } : {}];
      }),
    );
  } catch {
    return undefined;
  }
}
