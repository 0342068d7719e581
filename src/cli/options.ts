import { Option } from 'commander';

export const atOption = (): Option =>
  new Option('--at <ref>', "VERSION[/CONFIGURATION], by name or alias (default: the highest version's Gold)");
export const jsonOption = (): Option => new Option('--json', 'print JSON');
export const forceOption = (): Option => new Option('--force', 'replace the output if it exists');
