import fs from 'node:fs';
import type { Oid } from '../../store/git/object.ts';
import { PackWriter } from '../../store/git/pack-writer.ts';
import type { Workspace } from '../../store/workspace.ts';
import { unique } from '../../tql/collections.ts';
import { TqlError } from '../../tql/errors.ts';
import { MB } from '../../tql/limits.ts';
import { hostWords } from './host-words.ts';
import type { HttpClient, Service } from './http-client.ts';
import { SMALLER_PUSH } from './http-errors.ts';
import { type Advertisement, FLUSH, linesOf, packet, readAdvertisement, sideBand } from './packets.ts';
import { missingObjects, receivePack } from './packs.ts';
import type { Body, Response } from './request.ts';
import { CUT_SHORT, otherHash, type RefUpdate, refusalOf, type Transport } from './transport.ts';

const NO_COMMIT = '0'.repeat(40);
const SIDE_BANDS = ['side-band-64k', 'side-band'];
/** Azure DevOps refuses a client that asks for neither. All that we have goes in one request, so they change nothing. */
const ACKNOWLEDGEMENTS = ['multi_ack_detailed', 'multi_ack'];
/** A host that refuses a larger body before its end may hang up unheard, so an empty one goes first, as with git. */
const PROBED = MB;

/** Of each group of alternatives, the first that the host offers. */
function chosen({ capabilities }: Advertisement, ...groups: string[][]): string[] {
  return groups.flatMap((group) => group.find((name) => capabilities.includes(name)) ?? []);
}

/** The reason for each update that a host's report does not accept. */
async function refusalsIn(
  answer: Response['body'],
  hasSideBand: boolean,
  updates: readonly RefUpdate[],
): Promise<Map<string, string>> {
  const messages: Buffer[] = [];
  const report = await linesOf(hasSideBand ? sideBand(answer, messages) : answer);
  const said = Buffer.concat(messages).toString();
  if (report.length === 0) throw new Error(hostWords(said) || CUT_SHORT);
  const unpacking = report.find((line) => line.startsWith('unpack ') && line !== 'unpack ok');
  const statusOf = (ref: string): string =>
    unpacking ?? report.find((line) => line.startsWith(`ng ${ref} `))?.slice(ref.length + 4) ?? 'it reported nothing';
  const refused = updates.filter(({ ref }) => !report.includes(`ok ${ref}`));
  return new Map(refused.map(({ ref }) => [ref, refusalOf(statusOf(ref), said)]));
}

/** Git's protocol over http(s), with no git installed. Any number of branches travel in one exchange. */
export class Http implements Transport {
  private offered: Advertisement | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly client: HttpClient,
  ) {}

  async list(): Promise<Map<string, Oid>> {
    this.offered = await this.discover('git-upload-pack');
    return this.offered.refs;
  }

  async download(wanted: ReadonlyMap<string, Oid>, present: readonly Oid[]): Promise<void> {
    const offered = this.offered ?? (await this.discover('git-upload-pack'));
    const asked = chosen(offered, ACKNOWLEDGEMENTS, SIDE_BANDS, ['ofs-delta']).join(' ');
    const packets = Buffer.concat([
      ...unique(wanted.values()).map((oid, index) => packet(`want ${oid}${index === 0 ? ` ${asked}` : ''}\n`)),
      FLUSH,
      ...unique(present).map((oid) => packet(`have ${oid}\n`)),
      packet('done\n'),
    ]);
    await this.client.request('git-upload-pack', { packets }, (answer) =>
      receivePack(this.workspace, sideBand(answer)),
    );
  }

  async upload(updates: readonly RefUpdate[], present: readonly Oid[]): Promise<Map<string, string>> {
    const { workspace } = this;
    const tips = updates.flatMap(({ to }) => to ?? []);
    // The protocol forbids a pack after nothing but deletions.
    if (tips.length === 0) return this.push(updates, undefined);
    const pack = new PackWriter(workspace.gitdir);
    try {
      const missing = missingObjects(workspace.objects, tips, present);
      for (const [done, oid] of missing.entries()) {
        workspace.progress('packing', done, missing.length);
        await pack.add(oid, workspace.objects.read(oid));
      }
      await pack.seal();
      const { size } = fs.statSync(pack.path);
      const onSent = (bytes: number): void => workspace.progress('sending', bytes, size);
      return await this.push(updates, { path: pack.path, size, onSent });
    } finally {
      pack.discard();
    }
  }

  private async push(updates: readonly RefUpdate[], pack: Body['pack']): Promise<Map<string, string>> {
    const { client } = this;
    const asked = ['report-status', ...chosen(await this.discover('git-receive-pack'), SIDE_BANDS)];
    const commands = updates.map(({ ref, from = NO_COMMIT, to = NO_COMMIT }, index) =>
      packet(`${from} ${to} ${ref}${index === 0 ? `\0${asked.join(' ')}` : ''}\n`),
    );
    if (pack && pack.size > PROBED) await client.request('git-receive-pack', { packets: FLUSH }, linesOf);
    try {
      const body = { packets: Buffer.concat([...commands, FLUSH]), pack };
      const refused = await client.request('git-receive-pack', body, (answer) =>
        refusalsIn(answer, asked.length > 1, updates),
      );
      if (refused.size > 0 && client.hasRepeated)
        for (const { ref } of await this.arrived(updates)) refused.delete(ref);
      return refused;
    } catch (error) {
      const isUnheard = error instanceof TqlError && error.code === 'remote_unreachable';
      if (!isUnheard) throw error;
      if ((await this.arrived(updates)).length === updates.length) return new Map();
      // A host that hangs up on a large body is often not heard to say why.
      const isCut = pack && pack.size > PROBED && error.message.endsWith(CUT_SHORT);
      throw isCut ? new TqlError(error.code, error.message, `try again; if it happens again, ${SMALLER_PUSH}`) : error;
    }
  }

  /** The updates that the host has made, for when its answer was lost on the way. */
  private async arrived(updates: readonly RefUpdate[]): Promise<RefUpdate[]> {
    const now = await this.discover('git-receive-pack').catch(() => undefined);
    return updates.filter(({ ref, to }) => now && now.refs.get(ref) === to);
  }

  private async discover(service: Service): Promise<Advertisement> {
    const offered = await this.client.request(service, undefined, readAdvertisement);
    if (offered.capabilities.includes('object-format=sha256')) throw otherHash(this.client.shown);
    return offered;
  }
}
