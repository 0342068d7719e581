import { main } from '../cli/program.ts';

/** Runs the `pim` command in this process. */
export async function pim(...args) {
  const result = { stdout: '', stderr: '' };
  const status = await main(args, {
    out: (text) => {
      result.stdout += text;
    },
    err: (text) => {
      result.stderr += text;
    },
  });
  return { status, ...result };
}
