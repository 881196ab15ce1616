// Gmsh's MSH format, in the versions 2.2 and 4.1, as text or binary. Elements of higher order are
// read by their corners.
import type { Elements } from "./elements.js";
import { ByteScanner, type NumberType, type Scanner, TextScanner } from "./scanner.js";
import type { Source } from "./source.js";

/** For each family: its dimension, its corners, and the number of nodes by element type. */
const FAMILIES: [number, number, Record<number, number>][] = [
  [0, 1, { 15: 1 }],
  [1, 2, { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6 }],
  [2, 3, { 2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21 }],
  [2, 4, { 3: 4, 10: 9, 16: 8, 36: 16, 37: 25 }],
  [3, 4, { 4: 4, 11: 10, 29: 20, 30: 35, 31: 56 }],
  [3, 8, { 5: 8, 12: 27, 17: 20, 92: 64, 93: 125 }],
  [3, 6, { 6: 6, 13: 18, 18: 15 }],
  [3, 5, { 7: 5, 14: 14, 19: 13 }],
];

export function readGmsh(source: Source): Elements {
  const isBinary = /\$MeshFormat\s+\S+\s+1\s/.test(source.head);
  return new GmshReader(
    isBinary ? new ByteScanner("Gmsh", source.bytes) : new TextScanner("Gmsh", source.text),
  ).read();
}

class GmshReader {
  private isOld = false;
  private sizeType: NumberType = "BigUint64";
  private readonly coordinates: number[] = [];
  private readonly vertexOfTag = new Map<number, number>();
  /** These are by dimension. Version 2 repeats an element for each of its groups, so they have keys. */
  private readonly elements = [0, 1, 2, 3].map(() => new Map<string, number[]>());
  private readonly groups = [0, 1, 2, 3].map(() => new Map<number, number[][]>());
  private readonly names = new Map<string, string>();
  private readonly groupsOfEntity = new Map<string, number[]>();

  constructor(private readonly scanner: Scanner) {}

  read(): Elements {
    const { scanner } = this;
    scanner.skipPast("$MeshFormat");
    this.readFormat();
    for (let line = scanner.line(); line !== undefined; line = scanner.line()) {
      if (!line.startsWith("$") || line.startsWith("$End")) continue;
      const section = line.slice(1);
      if (section === "PhysicalNames") this.readNames();
      else if (section === "Entities") this.readEntities();
      else if (section === "PartitionedEntities")
        throw scanner.error("the mesh is partitioned. Save it whole");
      else if (section === "Nodes") this.readNodes();
      else if (section === "Elements") this.readElements();
      if (section !== "Nodes" && section !== "Elements") scanner.skipPast(`$End${section}`);
      else if (scanner.line() !== `$End${section}`)
        throw scanner.error(
          `there are more ${section.toLowerCase()} than announced, or $End${section} is missing`,
        );
    }
    const [, lines, faces, solids] = this.elements.map((own) => [...own.values()]);
    const groups = this.groups.map((own, dimension) => {
      const named = new Map<string, number[][]>();
      for (const [tag, members] of own) {
        const name = this.names.get(`${dimension} ${tag}`) || String(tag);
        named.set(name, [...(named.get(name) ?? []), ...members]);
      }
      return named;
    });
    return { points: Float64Array.from(this.coordinates), lines, faces, solids, groups };
  }

  private readFormat(): void {
    const { scanner } = this;
    const [version, , size] = (scanner.line() ?? "").split(/\s+/);
    this.isOld = /^2([.,]\d)?$/.test(version);
    if (!this.isOld && !/^4[.,]1$/.test(version))
      throw scanner.error(
        "only the versions 2.2 and 4.1 can be read. Save the mesh as one of them",
      );
    if (size === "4") this.sizeType = "Uint32";
    if (scanner instanceof ByteScanner) scanner.isLittleEndian = scanner.number("Int32") === 1;
  }

  /** A count that is text even in a binary file. */
  private countOnLine(): number {
    return this.scanner.count(Number(this.scanner.line()));
  }

  private size(): number {
    return this.scanner.number(this.sizeType);
  }

  private readNames(): void {
    for (let left = this.countOnLine(); left > 0; left--) {
      const [, dimension, tag, name] =
        /^(\d)\s+(\d+)\s*"?(.*?)"?$/.exec(this.scanner.line() ?? "") ?? [];
      if (name === undefined)
        throw this.scanner.error("it should hold a dimension, a number and a name");
      this.names.set(`${dimension} ${tag}`, name);
    }
  }

  private readEntities(): void {
    const { scanner } = this;
    scanner.numbers(4, this.sizeType).forEach((count, dimension) => {
      for (let left = scanner.count(count); left > 0; left--) {
        const tag = scanner.number("Int32");
        scanner.numbers(dimension === 0 ? 3 : 6, "Float64");
        this.groupsOfEntity.set(`${dimension} ${tag}`, scanner.numbers(this.size(), "Int32"));
        if (dimension > 0) scanner.numbers(this.size(), "Int32");
      }
    });
  }

  private readNodes(): void {
    const { scanner } = this;
    if (this.isOld) {
      for (let left = this.countOnLine(); left > 0; left--) this.addNode(scanner.number("Int32"));
      return;
    }
    for (let blocks = scanner.count(scanner.numbers(4, this.sizeType)[0]); blocks > 0; blocks--) {
      const [dimension, , isParametric] = scanner.numbers(3, "Int32");
      for (const tag of scanner.numbers(this.size(), this.sizeType)) {
        this.addNode(tag);
        if (isParametric) scanner.numbers(dimension, "Float64");
      }
    }
  }

  private addNode(tag: number): void {
    const point = this.scanner.numbers(3, "Float64");
    if (!point.every(Number.isFinite))
      throw this.scanner.error(`node ${tag} has a coordinate that is not finite`);
    if (this.vertexOfTag.has(tag)) throw this.scanner.error(`node ${tag} is given twice`);
    this.vertexOfTag.set(tag, this.coordinates.push(...point) / 3 - 1);
  }

  private readElements(): void {
    const { scanner } = this;
    if (this.isOld) return this.readOldElements();
    for (let blocks = scanner.count(scanner.numbers(4, this.sizeType)[0]); blocks > 0; blocks--) {
      const [dimension, entity, type] = scanner.numbers(3, "Int32");
      for (let left = scanner.count(this.size()); left > 0; left--) {
        this.size();
        this.addElement(type, this.groupsOfEntity.get(`${dimension} ${entity}`) ?? []);
      }
    }
  }

  private readOldElements(): void {
    const { scanner } = this;
    const isBinary = scanner instanceof ByteScanner;
    for (let left = this.countOnLine(); left > 0;) {
      const header = isBinary ? scanner.numbers(3, "Int32") : undefined;
      for (let run = scanner.count(Math.max(header?.[1] ?? 1, 1)); run > 0; run--, left--) {
        scanner.number("Int32");
        const [type, tagCount] = header ? [header[0], header[2]] : scanner.numbers(2, "Int32");
        this.addElement(type, scanner.numbers(tagCount, "Int32").slice(0, 1));
      }
    }
  }

  private addElement(type: number, groups: number[]): void {
    const { scanner } = this;
    const family = FAMILIES.find(([, , nodes]) => type in nodes);
    if (!family)
      throw scanner.error(
        `the element type ${type} is not known. Save the mesh with elements of order 1`,
      );
    const [dimension, corners, nodes] = family;
    const tags = scanner
      .numbers(nodes[type], this.isOld ? "Int32" : this.sizeType)
      .slice(0, corners);
    const vertices = tags.map((tag) => this.vertexOfTag.get(tag) ?? -1);
    if (vertices.includes(-1))
      throw scanner.error(
        `an element names node ${tags[vertices.indexOf(-1)]}, which is not among the nodes`,
      );
    this.elements[dimension].set(vertices.toSorted().join(), vertices);
    for (const tag of groups.filter(Boolean).map(Math.abs)) {
      if (!this.groups[dimension].get(tag)?.push(vertices))
        this.groups[dimension].set(tag, [vertices]);
    }
  }
}
