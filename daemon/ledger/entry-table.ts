import type { Reproof, Verdict } from '../../protocol/messages.js';
import { DIGEST_BYTES } from '../base/digest.js';
import type { ReadBytes } from '../cache/snapshot-file.js';
import type { Result } from '../checker/jobs.js';
import type { Address, Region, SharedLog } from '../checker/shared-log.js';
import { Column } from './column.js';
import type { Entry, Fact, TheoryEntry } from './entries.js';
import { coversEntry } from './trust.js';

const KEY_WORDS = DIGEST_BYTES / 4;
const KEY_PREFIX_LENGTH = 6;
const NO_STATEMENT = -1;
const NOT_LOADED = -2;
const NOTHING: readonly never[] = [];

/** What most entries lack. */
export interface Remarks {
  readonly oracle?: string;
  readonly missing?: string;
  readonly reproof?: Reproof;
}

/** Row `i` has the items of `cites`, and the bytes of the statements, from end `i - 1` to end `i`. */
export interface Columns {
  /** Places in the ledger. */
  readonly cites: Uint32Array;
  readonly citeEnds: Uint32Array;
  readonly statementEnds: Float64Array;
  /** Empty without a cache. */
  readonly keys: Uint32Array;
}

/** An entry whose bulky parts are in the columns of its table. */
export class Row implements Entry {
  readonly oracle: string | undefined;
  readonly missing: string | undefined;
  readonly reproof: Reproof | undefined;
  result: Result | undefined;
  verdict: Verdict | undefined;
  certified = false;
  origin: Entry | undefined;
  link: Entry | undefined;
  assumed: readonly string[] = NOTHING;
  reproved: readonly string[] = NOTHING;

  constructor(
    readonly table: EntryTable,
    readonly index: number,
    readonly place: number,
    readonly theory: TheoryEntry,
    readonly name: string,
    remarks: Remarks | undefined,
  ) {
    this.oracle = remarks?.oracle;
    this.missing = remarks?.missing;
    this.reproof = remarks?.reproof;
  }

  get trusted(): boolean {
    return coversEntry(this.theory, this.table.stream);
  }
  get cites(): readonly Entry[] {
    return this.table.citesOf(this);
  }
  get address(): Address {
    return this.table.addressOf(this);
  }
  get key(): string {
    return this.table.keyOf(this);
  }
}

function startOf(ends: Column<Uint32Array | Float64Array>, index: number): number {
  return index === 0 ? 0 : ends.items[index - 1];
}

/** The entries of one stream. Their statements are in the log until a snapshot holds them. */
export class EntryTable {
  readonly rows: Row[] = [];
  readonly facts: Fact[] = [];
  private cites = new Column<Uint32Array>(new Uint32Array());
  private citeEnds = new Column<Uint32Array>(new Uint32Array());
  private statementEnds = new Column<Float64Array>(new Float64Array());
  private keys = new Column<Uint32Array>(new Uint32Array());
  private addresses = new Column<Float64Array>(new Float64Array());
  private readonly region: Region;
  private archived?: ReadBytes;

  /** `all` is the ledger's list of entries. Each new row is added to it. */
  constructor(
    readonly stream: string,
    private readonly all: Row[],
    private readonly log: SharedLog,
  ) {
    this.region = log.newRegion();
  }

  /** Makes the entry for the first row of the columns that has none yet. */
  nextRow(theory: TheoryEntry, name: string, remarks: Remarks | undefined): Row {
    const row = new Row(this, this.rows.length, this.all.length, theory, name, remarks);
    this.rows.push(row);
    this.all.push(row);
    return row;
  }

  /** Adds a row to the columns. Either all rows have a key, or none has. */
  append(
    theory: TheoryEntry,
    statement: Uint8Array | undefined,
    cites: readonly Entry[],
    key: Buffer | undefined,
  ): void {
    this.addresses.push(statement ? this.region.append([theory.address], statement) : NO_STATEMENT);
    this.statementEnds.push(
      startOf(this.statementEnds, this.statementEnds.length) + (statement?.length ?? 0),
    );
    for (const cited of cites) this.cites.push(cited.place);
    this.citeEnds.push(this.cites.length);
    if (key) for (let i = 0; i < KEY_WORDS; i++) this.keys.push(key.readUInt32LE(4 * i));
  }

  /** Starts an empty table from a snapshot. */
  adopt({ cites, citeEnds, statementEnds, keys }: Columns, statements: ReadBytes): void {
    this.cites = new Column(cites);
    this.citeEnds = new Column(citeEnds);
    this.statementEnds = new Column(statementEnds);
    this.keys = new Column(keys);
    this.readFrom(statements);
  }

  get columns(): Columns {
    return {
      cites: this.cites.trim(),
      citeEnds: this.citeEnds.trim(),
      statementEnds: this.statementEnds.trim(),
      keys: this.keys.trim(),
    };
  }

  /** From now on no address of the table's region is given out. No row may be added. */
  readFrom(statements: ReadBytes): void {
    this.archived = statements;
    this.addresses = new Column(new Float64Array(this.citeEnds.length).fill(NOT_LOADED));
  }

  /** For when the jobs from before `readFrom` are done. */
  releaseRegion(): void {
    this.region.release();
  }

  citesOf({ index }: Row): readonly Entry[] {
    const start = startOf(this.citeEnds, index);
    const cites = new Array<Entry>(this.citeEnds.items[index] - start);
    for (let i = 0; i < cites.length; i++) cites[i] = this.all[this.cites.items[start + i]];
    return cites;
  }

  statementOf({ index }: Row): Uint8Array | undefined {
    const address = this.addresses.items[index];
    if (address >= 0) return this.log.read(address).payload;
    const start = startOf(this.statementEnds, index);
    const end = this.statementEnds.items[index];
    return start === end ? undefined : this.archived?.(start, end);
  }

  /** An archived statement comes back into the log when it is first needed there. */
  addressOf(row: Row): Address {
    const { items } = this.addresses;
    if (items[row.index] === NOT_LOADED) {
      const statement = this.statementOf(row);
      items[row.index] = statement
        ? this.log.append([row.theory.address], statement)
        : NO_STATEMENT;
    }
    return items[row.index];
  }

  /** The keys of entries of any table, one after the other. */
  keysOf(entries: readonly Entry[]): Buffer {
    const bytes = Buffer.allocUnsafe(DIGEST_BYTES * entries.length);
    let end = 0;
    for (const { place } of entries) {
      const { table, index } = this.all[place];
      for (let i = 0; i < KEY_WORDS; i++)
        end = bytes.writeUInt32LE(table.keys.items[KEY_WORDS * index + i], end);
    }
    return bytes;
  }

  /** The keys of one theory begin alike, so a run touches only its own part of the cache's file. */
  keyOf(row: Row): string {
    if (this.keys.length === 0) return '';
    return row.theory.key.slice(0, KEY_PREFIX_LENGTH) + this.keysOf([row]).toString('base64');
  }
}
