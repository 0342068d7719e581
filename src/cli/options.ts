import { Option } from 'commander';

export const atOption = (): Option =>
  new Option('--at <ref>', "VERSION[/CONFIGURATION], by name or alias (default: the highest version's Gold)");
export const jsonOption = (): Option => new Option('--json', 'print JSON');
export const forceOption = (): Option => new Option('--force', 'replace the output if it exists');
export const fromOption = (): Option =>
  new Option('--from <ref>', 'the earlier VERSION[/CONFIGURATION], by name or alias').makeOptionMandatory();
export const toOption = (): Option =>
  new Option('--to <ref>', "the later VERSION[/CONFIGURATION] (default: the highest version's Gold)");
