import { PIM } from '../../e2e/support/test.ts';
import { runTool } from '../../src/testing/outside.ts';

/** Gives what the program printed. One that fails would be timed for work that it did not do. */
export function run(command: string, ...args: string[]): string {
  const { status, stdout, stderr } = runTool(command, args);
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} exited with ${status}: ${stderr}${stdout}`);
  return stdout;
}

export const pim = (...args: string[]): string => run(process.execPath, PIM, ...args);
