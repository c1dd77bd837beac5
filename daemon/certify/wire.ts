// The bytes that formal/reader.ML reads. Its head describes them.
import { demand } from '../kernel/failure.js';
import { NIL, type NodeId, type PureStore, Tag } from '../kernel/index.js';

export const enum Request {
  Theory,
  Claim,
  Proof,
}

/** The kinds of terms, and of the entries of a proof's table. */
export const enum Shape {
  Ct,
  Fv,
  Bv,
  Abs,
  App,
}

const enum TypeShape {
  Ty,
  Tv,
}

const enum Variable {
  Free,
  Schematic,
  Fresh,
}

/** HOL's strings are ASCII. Distinct names stay distinct, and a suffix such as `_class` stays one. */
function toAscii(text: string): string {
  const escape = (unit: string): string => `%${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(/[^ -$&-~]/g, escape);
}

/** Requests, one after the other. Within one, each text, type and term is written once. */
export class Wire {
  private bytes = Buffer.allocUnsafe(2 ** 16);
  private length = 0;
  private texts = new Map<string, number>();
  private types = new Map<NodeId, number>();
  private terms = new Map<NodeId, number>();

  /** All nodes of one request must be of one store. */
  begin(request: Request, message: number): void {
    this.texts = new Map();
    this.types = new Map();
    this.terms = new Map();
    this.number(request);
    this.number(message);
  }

  /** What was written since the last call. */
  take(): Buffer {
    const taken = Buffer.from(this.bytes.subarray(0, this.length));
    this.length = 0;
    return taken;
  }

  private reserve(count: number): void {
    if (this.length + count > this.bytes.length)
      this.bytes = Buffer.concat([this.bytes], 2 * (this.length + count));
  }

  number(value: number): void {
    this.reserve(8);
    for (; value >= 128; value = Math.floor(value / 128))
      this.bytes[this.length++] = 128 + (value % 128);
    this.bytes[this.length++] = value;
  }

  beginItem(): void {
    this.number(1);
  }

  endList(): void {
    this.number(0);
  }

  list<T>(items: readonly T[], write: (item: T) => void): void {
    for (const item of items) {
      this.beginItem();
      write(item);
    }
    this.endList();
  }

  /** Whether a reference was enough. If not, the definition must follow. */
  private refer<T>(pool: Map<T, number>, item: T): boolean {
    const known = pool.get(item) ?? 0;
    this.number(known);
    return known !== 0;
  }

  text(text: string): void {
    if (this.refer(this.texts, text)) return;
    const ascii = toAscii(text);
    this.number(ascii.length);
    this.reserve(ascii.length);
    this.length += this.bytes.write(ascii, this.length, 'latin1');
    this.texts.set(text, this.texts.size + 1);
  }

  variable(s: PureStore, name: NodeId): void {
    if (s.tag(name) === Tag.Fresh) {
      this.number(Variable.Fresh);
      return this.number(s.left(name));
    }
    const index = s.right(name) - 1;
    this.number(index < 0 ? Variable.Free : Variable.Schematic);
    this.text(s.text(s.make(s.tag(name), s.left(name), NIL)));
    if (index >= 0) this.number(index);
  }

  type(s: PureStore, type: NodeId): void {
    if (this.refer(this.types, type)) return;
    if (s.tag(type) === Tag.Tv) {
      this.number(TypeShape.Tv);
      this.variable(s, s.left(type));
      this.list(s.items(s.right(type)), name => this.text(s.text(name)));
    } else {
      demand(s.tag(type) === Tag.Ty, 'wf-type', 'a type is expected');
      this.number(TypeShape.Ty);
      this.text(s.text(s.left(type)));
      this.typeList(s, s.right(type));
    }
    this.types.set(type, this.types.size + 1);
  }

  typeList(s: PureStore, types: NodeId): void {
    this.list(s.items(types), type => this.type(s, type));
  }

  /** A constant or a free variable. */
  atom(s: PureStore, term: NodeId): void {
    if (s.tag(term) === Tag.Ct) {
      this.number(Shape.Ct);
      this.text(s.text(s.left(term)));
    } else {
      demand(s.tag(term) === Tag.Fv, 'wf-term', 'a term is expected');
      this.number(Shape.Fv);
      this.variable(s, s.left(term));
    }
    this.type(s, s.right(term));
  }

  term(s: PureStore, term: NodeId): void {
    if (this.refer(this.terms, term)) return;
    switch (s.tag(term)) {
      case Tag.Bv:
        this.number(Shape.Bv);
        this.number(s.left(term));
        break;
      case Tag.Abs:
        this.number(Shape.Abs);
        this.type(s, s.left(term));
        this.term(s, s.right(term));
        break;
      case Tag.App:
        this.number(Shape.App);
        this.term(s, s.left(term));
        this.term(s, s.right(term));
        break;
      default:
        this.atom(s, term);
    }
    this.terms.set(term, this.terms.size + 1);
  }
}
