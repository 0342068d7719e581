// Validating a DataStore, for the command line and the library.
import type { DataStore } from '../datastore/datastore.ts';
import type { Scope } from '../model/model.ts';
import { resolveConfiguration } from '../model/resolve/configuration.ts';
import { htmlReport } from '../validate/html-report.ts';
import { type ValidateOptions, type Validation, validate } from '../validate/validate.ts';
import { layersOf, withNotesOf } from './datasets.ts';
import { titleOf } from './export.ts';

export { CsvReport } from '../validate/csv-report.ts';

export async function validateStore(scope: Scope, store: DataStore, options?: ValidateOptions): Promise<Validation> {
  return withNotesOf(store, await validate(resolveConfiguration(scope), layersOf(store), options));
}

export function htmlReportOf(scope: Scope, dataName: string, validation: Validation): string {
  return htmlReport(validation, dataName, titleOf(scope));
}
