// What is measured. Each file is made when it is first asked for, and is the same every time.
import { appendFileSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { lacksSamples, samplePath } from '../../src/testing/outside.ts';
import { pim, run } from './programs.ts';

/** Playwright empties it at the start of a run. */
const FOLDER = 'test-results/bench/inputs';

function made(name: string, make: (path: string) => unknown): string {
  const path = join(FOLDER, name);
  mkdirSync(FOLDER, { recursive: true });
  if (!existsSync(path)) make(path);
  return path;
}

const csv = (name: string, rows: readonly string[]): string =>
  made(name, (path) => writeFileSync(path, rows.join('\n')));

const times = <T>(length: number, make: (index: number) => T): T[] => Array.from({ length }, (_, index) => make(index));

const WORDS = 'road river bridge tower field rail canal mine quay forest lake wall gate well dam pier yard'.split(' ');
const wordsOf = (index: number): string => `${WORDS[index % 17]}_${WORDS[Math.floor(index / 17) % 17]}_${index}`;

/** Shaped like the TDS: its 512 feature types share their fields, and half of those have lists. */
function generatedDictionary(scale: number): string[] {
  const [types, fields, uses, values] = [512, 1000, 14_185, 9100].map((amount) => amount * scale) as number[];
  const rows = times(uses, (use) => {
    const type = Math.floor((use * types) / uses);
    const field = (type * 7 + use) % fields;
    const [dataType, list] = field % 2 ? ['Text(80)', ''] : ['Integer', `list_${field / 2}`];
    return `Type_${wordsOf(type)},Point,${wordsOf(field)},${dataType},${list},The ${wordsOf(field)} of the feature.`;
  });
  const codes = times(
    values,
    (value) => `list_${Math.floor((value * fields) / 2 / values)},${value},${wordsOf(value)}`,
  );
  return [
    csv(`fields-${scale}.csv`, ['Feature Class,Geometry,Field Name,Type,Domain,Definition', ...rows]),
    csv(`lists-${scale}.csv`, ['Domain,Code,Description', ...codes]),
  ];
}

export const largeDictionary = (): string[] =>
  lacksSamples() ? generatedDictionary(1) : [samplePath('models/nga-tds-6.0.xlsx')];

export const largeModel = (): string => made('large.pim', (path) => pim('import', ...largeDictionary(), '-o', path));

export const tenTimesLargeModel = (): string =>
  made('ten-times-large.pim', (path) => pim('import', ...generatedDictionary(10), '-o', path));

export const LAND_USES = ['farm', 'home', 'park', 'shop', 'works'];
export const PARCELS = 100_000;
/** In degrees. Parcels lie in rows of 400, eastwards and then northwards from here. */
export const GRID = { west: 5, south: 45, step: 0.001, columns: 400 } as const;

function parcel(index: number, random: () => number): object {
  const x = GRID.west + ((index % GRID.columns) + 0.5) * GRID.step;
  const y = GRID.south + (Math.floor(index / GRID.columns) + 0.5) * GRID.step;
  const ring = times(8, (corner) => {
    const [angle, radius] = [(corner * Math.PI) / 4, GRID.step * (0.35 + 0.1 * random())];
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)].map((degrees) => Number(degrees.toFixed(7)));
  });
  const upTo = (most: number): number => Math.floor(random() * most);
  const properties = {
    number: `P-${String(index).padStart(7, '0')}`,
    owner: wordsOf(upTo(5000)),
    street: wordsOf(upTo(300)),
    landUse: LAND_USES[upTo(LAND_USES.length)],
    house: 1 + upTo(400),
    storeys: upTo(12),
    hectares: upTo(9000) / 100,
    price: upTo(90_000_000) / 100,
    isExempt: random() < 0.1,
    surveyed: `${1990 + upTo(35)}-0${1 + upTo(9)}-1${upTo(10)}`,
  };
  return { type: 'Feature', properties, geometry: { type: 'Polygon', coordinates: [[...ring, ring[0]]] } };
}

/** The features as JSON, in batches. */
function* parcelTexts(amount: number): Generator<string[]> {
  let seed = 1;
  const random = (): number => {
    seed = (seed * 48_271) % 2_147_483_647;
    return seed / 2_147_483_647;
  };
  for (let first = 0; first < amount; first += 10_000)
    yield times(10_000, (index) => JSON.stringify(parcel(first + index, random)));
}

export const parcelsGeoJson = (): string =>
  made('Parcel.geojson', (path) =>
    writeFileSync(path, `{"type":"FeatureCollection","features":[\n${[...parcelTexts(PARCELS)].flat().join(',\n')}]}`),
  );

/** Written by GDAL, as a delivery would be. */
export const parcelsGeoPackage = (amount: number = PARCELS): string =>
  made(`parcels-${amount}.gpkg`, (path) => {
    const lines = `${path}.geojsonl`;
    for (const batch of parcelTexts(amount)) appendFileSync(lines, `${batch.join('\n')}\n`);
    run('ogr2ogr', '-nln', 'Parcel', path, lines);
    rmSync(lines);
  });

/** Its rules are those that `command.bench.ts` gives ogrinfo as SQL. */
export const parcelsModel = (): string =>
  made('parcels.pim', (path) => {
    const fields = [
      'number,Text(12),Yes,Yes,,,,P-[0-9]{7}',
      'owner,Text(40),Yes,,,,,',
      'street,Text(40),,,,,,',
      'landUse,Text(10),Yes,,LandUse,,,',
      'house,Integer,,,,1,400,',
      'storeys,Integer,,,,0,200,',
      'hectares,Double,Yes,,,0,1000,',
      'price,Double,,,,,,',
      'isExempt,Boolean,Yes,,,,,',
      'surveyed,Date,,,,,,',
    ];
    const headings = 'Feature Class,Geometry,Field Name,Type,Required,Unique,Domain,Minimum,Maximum,Pattern';
    const dictionary = csv('parcel-fields.csv', [headings, ...fields.map((field) => `Parcel,Polygon,${field}`)]);
    const lists = csv('parcel-lists.csv', ['Domain,Code', ...LAND_USES.map((use) => `LandUse,${use}`)]);
    pim('import', dictionary, lists, '-o', path);
  });
