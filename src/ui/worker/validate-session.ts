// Validation, in the Worker. One job runs at a time. The next cancels it, and so does any edit.
import { transfer } from 'comlink';
import type { PaceOptions } from '../../validate/pace.ts';
import type {
  DatasetResult,
  DatasetValidation,
  FindingFilter,
  Matching,
  Outcome,
  ValidationRequest,
} from '../../workspace/validate-dataset.ts';
import type { Workspace } from '../../workspace/workspace.ts';

export type OnProgress = (fraction: number) => void;

/** A job that was cancelled resolves to undefined. */
export class ValidateSession {
  readonly #workspace: () => Workspace;
  #running: AbortController | undefined;

  constructor(workspace: () => Workspace) {
    this.#workspace = workspace;
  }

  async matching(request: ValidationRequest): Promise<Matching> {
    return (await this.#validation(request)).matching;
  }

  run(request: ValidationRequest, onProgress: OnProgress): Promise<DatasetResult | undefined> {
    return this.#job(request, onProgress, (validation, pace) => validation.run(pace));
  }

  fix(request: ValidationRequest, filter: FindingFilter, onProgress: OnProgress): Promise<Outcome | undefined> {
    return this.#job(request, onProgress, (validation, pace) => validation.fix(filter, pace));
  }

  async report(
    request: ValidationRequest,
    kind: 'csv' | 'html',
    onProgress: OnProgress,
  ): Promise<Uint8Array | undefined> {
    const bytes = await this.#job(request, onProgress, (validation, pace) => validation.report(kind, pace));
    return bytes && transfer(bytes, [bytes.buffer]);
  }

  async load(request: ValidationRequest): Promise<Outcome> {
    return (await this.#validation(request)).load();
  }

  cancel(): void {
    this.#running?.abort();
  }

  async #validation(request: ValidationRequest): Promise<DatasetValidation> {
    const { DatasetValidation } = await import('../../workspace/validate-dataset.ts');
    return new DatasetValidation(this.#workspace(), request);
  }

  async #job<T>(
    request: ValidationRequest,
    onProgress: OnProgress,
    work: (validation: DatasetValidation, pace: PaceOptions) => Promise<T>,
  ): Promise<T | undefined> {
    this.cancel();
    const running = new AbortController();
    this.#running = running;
    const stop = this.#workspace().subscribe(() => running.abort());
    const { signal } = running;
    try {
      return await work(await this.#validation(request), { signal, onProgress });
    } catch (error) {
      if (signal.aborted) return undefined;
      throw error;
    } finally {
      stop();
    }
  }
}
