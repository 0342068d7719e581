import proj4 from 'proj4';
import { type CrsDefinition, CrsError, crsId, loadedCrs } from './crs.ts';
import { EMPTY_ENVELOPE, type Envelope, isEmptyEnvelope, union } from './envelope.ts';
import { type Geometry, mapPositions, type Position } from './geometry.ts';

/** Helmert shifts to WGS 84, from the EPSG registry, that stand in for grid files too large to ship. */
const GRID_STAND_INS: readonly (readonly [grid: RegExp, shift: string])[] = [
  [/OSTN15/, '446.448,-125.157,542.06,0.15,0.247,0.842,-20.489'],
  [/NTv2_0|May76|CQ77/, '-8,160,176'],
  [/BETA2007/, '598.1,73.7,418.2,0.202,0.045,-2.455,6.7'],
  [/nzgd2k/, '59.47,-5.04,187.44,0.47,-0.1,1.024,-4.5993'],
  [/National 84/, '-134,-48,149'],
  [/CA7072|CA61/, '-206,172,-6'],
];
const GRID = /\+nadgrids=(?!@null)("[^"]*"|\S+)/;

function projText({ proj4: text, wkt, name }: CrsDefinition): string {
  if (text === null) throw new CrsError(`${name} has no definition that coordinates can be transformed with.`);
  if (!text.startsWith('+') || /\+towgs84|\+datum|@null/.test(text)) return text;
  // A compound system names its shift only in its WKT.
  const grid = GRID.exec(text)?.[1] ?? /PROJ4_GRIDS","([^"]*)/.exec(wkt ?? '')?.[1] ?? '';
  const shift = GRID_STAND_INS.find(([known]) => known.test(grid))?.[1] ?? /TOWGS84\[([^\]]*)/.exec(wkt ?? '')?.[1];
  return `${text.replace(GRID, '')}${shift ? ` +towgs84=${shift}` : ''}`;
}

/** The part of proj4's parsed projection that says how it relates to WGS 84. */
interface Datum {
  readonly a: number;
  readonly datum_params?: readonly number[];
}

function datumNote(name: string, { a, datum_params: shift }: Datum): string | undefined {
  if (shift?.some((parameter) => parameter !== 0)) {
    return `The datum shift for ${name} is approximate: positions may be off by a few metres.`;
  }
  if (Math.abs(a - 6378137) < 1) return undefined;
  return `No datum shift is known for ${name}: positions may be off by hundreds of metres.`;
}

function parse(crs: CrsDefinition): InstanceType<typeof proj4.Proj> {
  const text = projText(crs);
  try {
    return new proj4.Proj(text);
  } catch (cause) {
    throw new CrsError(`Coordinates in ${crs.name} cannot be transformed: its projection is not supported.`, { cause });
  }
}

export interface Transform {
  /** Says so when a datum shift is only approximate. */
  readonly notes: readonly string[];
  /** Heights and measures stay as they are. */
  geometry(geometry: Geometry): Geometry;
  /** An envelope around the part of the area that has a place in the target. */
  envelope(envelope: Envelope): Envelope;
}

const IDENTITY: Transform = { notes: [], geometry: (geometry) => geometry, envelope: (envelope) => envelope };
const ENVELOPE_STEPS = 16;

/** From one CRS to another. Each is WKT or a code that has been through `loadCrs`. */
export function transformBetween(from: string, to: string): Transform {
  if (crsId(from) === crsId(to)) return IDENTITY;
  const [source, target] = [loadedCrs(from), loadedCrs(to)];
  const [input, output] = [parse(source), parse(target)];
  const [a, b] = [input.datum as Datum, output.datum as Datum];
  const sameDatum = a.a === b.a && String(a.datum_params) === String(b.datum_params);
  const converter = proj4(input, output);
  const attempt = (x: number, y: number): Position | undefined => {
    try {
      const result = converter.forward([x, y]);
      return result.every(Number.isFinite) ? result : undefined;
    } catch {
      // proj4 throws for some positions out of range, and returns non-numbers for others.
      return undefined;
    }
  };
  const move = ([x = 0, y = 0, ...rest]: Position): Position => {
    const result = attempt(x, y);
    if (result) return rest.length > 0 ? [...result, ...rest] : result;
    throw new CrsError(`(${x}, ${y}) in ${source.name} has no place in ${target.name}. Check both coordinate systems.`);
  };
  return {
    notes: sameDatum ? [] : [datumNote(source.name, a), datumNote(target.name, b)].filter((note) => note !== undefined),
    geometry: (geometry) => mapPositions(geometry, move),
    envelope(envelope) {
      let result = EMPTY_ENVELOPE;
      if (isEmptyEnvelope(envelope)) return result;
      const [west, south, east, north] = envelope;
      for (let column = 0; column <= ENVELOPE_STEPS; column++) {
        for (let row = 0; row <= ENVELOPE_STEPS; row++) {
          const [x, y] =
            attempt(
              west + ((east - west) * column) / ENVELOPE_STEPS,
              south + ((north - south) * row) / ENVELOPE_STEPS,
            ) ?? [];
          if (x !== undefined && y !== undefined) result = union(result, [x, y, x, y]);
        }
      }
      return result;
    },
  };
}
