// The public library. Whatever is exported here keeps working in every later release.
export { setSqliteWasmUrl } from './database/sqlite.ts';
export { FileError, PimError, RefusedError } from './errors.ts';
export type { Command, EditResult } from './model/commands.ts';
export type { Problem } from './model/problems/problem.ts';
export type { ConfigRef, DataType, GeometryKind } from './model/rows.ts';
export type { ConfigCommand, PimConfig, PimUser, PimVersion } from './workspace/api/database.ts';
export { PimDatabase } from './workspace/api/database.ts';
export type { PimAttribute, PimConstraint, PimFeature, PimRelatedFeature, PimValue } from './workspace/api/elements.ts';
export type { PimObjectSet } from './workspace/api/object-set.ts';
