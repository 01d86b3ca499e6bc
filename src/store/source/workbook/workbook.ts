import type { Extract, Part, SourceReader } from '../source.ts';
import { Archive, isSet, type Relationship } from './archive.ts';
import type { Lookups } from './cells.ts';
import { readFormats } from './formats.ts';
import { readGrid } from './grid.ts';
import { notAWorkbook, refuseOtherFormats } from './other-formats.ts';
import { sheetExtract } from './sheet.ts';
import { readSharedTexts, unescaped } from './texts.ts';

function partOfKind(links: readonly Relationship[], wanted: string): string | undefined {
  return links.find(({ kind }) => kind === wanted)?.part;
}

async function mainPart(archive: Archive): Promise<string> {
  const part = partOfKind(await archive.relationships(''), 'officeDocument');
  if (part?.endsWith('.bin')) throw notAWorkbook('a workbook in the binary .xlsb format');
  if (part !== undefined) return part;
  throw archive.sizeOf('content.xml') === undefined
    ? notAWorkbook('a zip archive, but no workbook', 'unpack it, and commit the tables in it')
    : notAWorkbook('an OpenDocument file');
}

async function partsOf(archive: Archive, scratch: () => string): Promise<Part[]> {
  const main = await mainPart(archive);
  const links = await archive.relationships(main);
  const listed: { sheet: string; isHidden: boolean; link: Relationship | undefined }[] = [];
  let is1904 = false;
  await archive.visit(main, {
    open(name, { name: sheet = '', state = 'visible', date1904, ...others }) {
      if (name === 'workbookPr') is1904 ||= isSet(date1904);
      if (name !== 'sheet') return;
      const [, id] = Object.entries(others).find(([attribute]) => attribute.endsWith(':id')) ?? [];
      listed.push({
        sheet: unescaped(sheet),
        isHidden: state !== 'visible',
        link: links.find((link) => link.id === id),
      });
    },
  });
  if (listed.length === 0) throw notAWorkbook('a document with no sheets', 'give it the extension of what it holds');

  const readLookups = async (): Promise<Lookups> => ({
    texts: await readSharedTexts(archive, partOfKind(links, 'sharedStrings')),
    formats: await readFormats(archive, partOfKind(links, 'styles')),
    is1904,
  });
  let lookups: Promise<Lookups> | undefined;
  const extract = async (link: Relationship | undefined): Promise<Extract> => {
    if (link?.kind !== 'worksheet')
      return { objection: link?.kind === 'chartsheet' ? 'it is a chart' : 'it has no cells' };
    lookups ??= readLookups();
    return sheetExtract(await readGrid(archive, link.part, await lookups, scratch()));
  };
  return listed.map(({ link, ...part }) => ({ ...part, extract: () => extract(link) }));
}

export const openWorkbook: SourceReader = async (path, scratch) => {
  await refuseOtherFormats(path);
  const archive = await Archive.open(path);
  try {
    return { parts: await partsOf(archive, scratch), close: () => archive.close() };
  } catch (error) {
    archive.close();
    throw error;
  }
};
