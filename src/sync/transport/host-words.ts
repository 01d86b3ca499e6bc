import { isRecord, parseJson, unique } from '../../tql/collections.ts';
import { shorten } from '../../tql/wording.ts';

const LONGEST = 700;

/** A line of git's progress, or one that only decorates. */
const NO_REASON =
  /^[^\p{L}\p{N}]*$|: +\d+% \(\d+\/\d+\)|^((Enumerating|Counting) objects|Delta compression|Checking connectivity|Total \d|Warning: Permanently)/u;

/** What a host has said, as one line. */
export function hostWords(text: string): string {
  const lines = text.split(/[\r\n]+/).map((line) =>
    line
      .replace(/\p{Cc}\[[\d;]*[mK]/gu, '')
      .replace(/^(remote:)?\s*((fatal|error):)?/i, '')
      .trim(),
  );
  const said = unique(lines.filter((line) => !NO_REASON.test(line)));
  return shorten(said.join(' ').replace(/\s+/g, ' '), LONGEST);
}

function textOf(body: string): string {
  const json = parseJson(body);
  if (isRecord(json)) {
    const [first] = [json.errors ?? json.error ?? []].flat();
    const fields = [json.message, json.error_description, isRecord(first) ? first.message : first];
    return fields.find((field) => typeof field === 'string') ?? '';
  }
  if (body.trimStart().startsWith('<')) return /<title[^<>]*>([^<]*)/i.exec(body)?.[1] ?? '';
  return /^(?:[\da-f]{4}# service=\S+\n0000)?[\da-f]{4}ERR (.*)/s.exec(body)?.[1] ?? body;
}

/** The reason in the body of an error, be it text, JSON, a page or one of git's packets. */
export function reasonInBody(body: string): string {
  return hostWords(textOf(body));
}
