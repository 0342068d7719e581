// What tests need from outside the project: the sample files and other people's programs.
// Where one is absent a test skips and says why, except in CI, where it fails.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

const inCi = process.env.CI === 'true';
const samples = process.env.PIM_SAMPLES ?? resolve(import.meta.dirname, '../../../shared/samples');

export const samplePath = (name) => join(samples, name);
export const readSample = (name) => new Uint8Array(readFileSync(samplePath(name)));

/** Why a test that needs the samples must skip, or undefined when it can run. */
export function lacksSamples() {
  if (existsSync(samples)) return undefined;
  if (inCi) throw new Error(`CI must have the samples in ${samples}.`);
  return `the samples are not in ${samples} (set PIM_SAMPLES)`;
}

/** Why a test that runs `command` must skip, or undefined when `command probe…` succeeds. */
export function lacksTool(command, ...probe) {
  if (spawnSync(command, probe, { stdio: 'ignore' }).status === 0) return undefined;
  const reason = `"${[command, ...probe].join(' ')}" does not work here`;
  if (inCi) throw new Error(`CI must have every tool, but ${reason}.`);
  return reason;
}

/** In a Vitest test: `needs(context, lacksSamples(), lacksTool('ogrinfo', '--version'))`. */
export function needs(context, ...lacks) {
  const reason = lacks.find(Boolean);
  if (!reason) return;
  console.warn(`Skipped "${context.task.name}": ${reason}.`);
  context.skip(reason);
}

export function runTool(command, args, options = {}) {
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    ...options,
  });
  if (error) throw error;
  return { status, stdout, stderr };
}

/** A folder that is removed when the Vitest test ends. */
export function scratchFolder(context) {
  const folder = mkdtempSync(join(tmpdir(), 'pim-test-'));
  context.onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
