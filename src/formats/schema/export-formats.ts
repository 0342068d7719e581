// Every export format. This module is light: a writer is loaded only when it is used.
import type { Writer } from './writer.ts';

/** Enough to build a form field or a command-line option from. */
export type OptionSpec = { readonly name: string; readonly title: string; readonly help: string } & (
  | { readonly type: 'text'; readonly default: string; readonly placeholder: string }
  | { readonly type: 'flag'; readonly default: boolean }
  | {
      readonly type: 'choice';
      readonly default: string;
      readonly choices: readonly { readonly value: string; readonly title: string }[];
    }
);

export interface ExportFormat {
  readonly id: string;
  readonly title: string;
  readonly description: string;
  /** Ends the file's name. No two formats have the same. */
  readonly suffix: string;
  readonly mediaType: string;
  /** Of the preview. */
  readonly language: 'sql' | 'xml' | 'json' | 'html' | 'text';
  readonly options: readonly OptionSpec[];
  readonly load: () => Promise<{ readonly write: Writer }>;
}

const LISTS: OptionSpec = {
  name: 'lists',
  title: 'Value lists',
  help: 'Lookup tables keep each value’s label and definition.',
  type: 'choice',
  default: 'checks',
  choices: [
    { value: 'checks', title: 'Check constraints' },
    { value: 'tables', title: 'Lookup tables' },
  ],
};

export const EXPORT_FORMATS: readonly ExportFormat[] = [
  {
    id: 'postgis',
    title: 'PostGIS',
    description: 'One transaction that creates the tables, with keys, checks, defaults, comments and indexes.',
    suffix: '.postgis.sql',
    mediaType: 'application/sql',
    language: 'sql',
    options: [
      {
        name: 'schema',
        title: 'Schema',
        help: 'The database schema for the tables, created if it is missing.',
        type: 'text',
        default: '',
        placeholder: 'public',
      },
      LISTS,
      {
        name: 'keepCase',
        title: 'Keep the case of names',
        help: 'Names with capitals must then be quoted in queries.',
        type: 'flag',
        default: false,
      },
    ],
    load: () => import('./sql/postgis.ts'),
  },
  {
    id: 'geopackage',
    title: 'GeoPackage',
    description: 'Layers ready for QGIS or ArcGIS, with aliases, value lists, checks and spatial indexes.',
    suffix: '.gpkg',
    mediaType: 'application/geopackage+sqlite3',
    language: 'sql',
    options: [],
    load: () => import('./geopackage/write.ts'),
  },
  {
    id: 'spatialite',
    title: 'SpatiaLite',
    description: 'A script that creates the tables, with keys, checks, defaults and spatial indexes.',
    suffix: '.spatialite.sql',
    mediaType: 'application/sql',
    language: 'sql',
    options: [LISTS],
    load: () => import('./sql/spatialite.ts'),
  },
];
