import { type Command, Option } from 'commander';
import { describeChange, ELEMENT_NAMES } from '../../model/compare/change.ts';
import { summariseChanges } from '../../model/compare/release-notes.ts';
import { findConfiguration } from '../../model/configurations.ts';
import { changesOver, publicChange, releaseNotesOf } from '../../workspace/compare.ts';
import { openModel } from '../files.ts';
import { fromOption, jsonOption, toOption } from '../options.ts';
import type { Terminal } from '../terminal.ts';

interface Flags {
  readonly from: string;
  readonly to?: string;
  readonly json?: boolean;
  readonly notes?: boolean;
  readonly breaking?: boolean;
}

export function addDiff(program: Command, terminal: Terminal): void {
  program
    .command('diff')
    .description('list what differs between two versions or configurations')
    .argument('<model>', 'a .pim file')
    .addOption(fromOption())
    .addOption(toOption())
    .option('--breaking', 'only the changes that break existing data')
    .addOption(new Option('--notes', 'print release notes in Markdown').conflicts('json'))
    .addOption(jsonOption())
    .action(async (path: string, { from, to, json, notes, breaking }: Flags) => {
      const { model } = await openModel(path, terminal);
      const span = { from: findConfiguration(model, from), to: findConfiguration(model, to) };
      const changes = changesOver(span).filter((change) => change.breaking || !breaking);
      if (json) return terminal.json({ changes: changes.map(publicChange) });
      if (notes) return terminal.write(releaseNotesOf(span, changes));
      terminal.table(
        changes.map((change) => [
          change.breaking ? `${change.kind} (breaking)` : change.kind,
          ELEMENT_NAMES[change.element].toLowerCase(),
          change.path.join('.'),
          describeChange(change).replace(/\s+/g, ' '),
        ]),
      );
      terminal.print(summariseChanges(changes));
    });
}
