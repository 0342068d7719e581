// A throw-away PostGIS cluster. It listens only on a socket in its own folder, and needs no server to be running.
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { lacksTool, runTool } from './outside.ts';

const DEBIAN_HOME = '/usr/lib/postgresql';
const newest = existsSync(DEBIAN_HOME) ? readdirSync(DEBIAN_HOME).sort((a, b) => b - a)[0] : undefined;
const program = (name) => (newest ? join(DEBIAN_HOME, newest, 'bin', name) : name);

export function lacksPostgis() {
  const lack = lacksTool(program('pg_config'), '--version');
  if (lack) return lack;
  const shared = runTool(program('pg_config'), ['--sharedir']).stdout.trim();
  return lacksTool('test', '-f', join(shared, 'extension', 'postgis.control'));
}

/** PostgreSQL refuses to run as root. */
function serverAccount() {
  if (process.getuid() !== 0) return {};
  const [uid, gid] = ['-u', '-g'].map((flag) => Number(runTool('id', [flag, 'postgres']).stdout));
  return { uid, gid };
}

function succeeded({ status, stdout, stderr }) {
  if (status !== 0) throw new Error(stderr || stdout);
  return stdout.trim();
}

function startCluster() {
  const folder = mkdtempSync(join(tmpdir(), 'pim-postgis-'));
  const account = serverAccount();
  if (account.uid) chownSync(folder, account.uid, account.gid);
  const data = join(folder, 'data');
  // The user's own PG variables could point these programs at a real server.
  const env = { PATH: process.env.PATH, PGCLIENTENCODING: 'UTF8' };
  const server = (name, ...args) =>
    succeeded(runTool(program(name), ['-D', data, ...args], { ...account, cwd: folder, env }));
  const psql = (database, input, ...flags) =>
    runTool(program('psql'), ['-XqAt', '-h', folder, '-U', 'postgres', '-d', database, ...flags], { input, env });

  server('initdb', '-U', 'postgres', '--auth=trust', '--encoding=UTF8', '--no-locale', '--no-sync');
  server('pg_ctl', 'start', '-w', '-l', join(folder, 'log'), '-o', `-k '${folder}' -c listen_addresses= -c fsync=off`);
  const stop = () => {
    server('pg_ctl', 'stop', '-m', 'immediate');
    rmSync(folder, { recursive: true, force: true });
  };
  return { psql, stop };
}

/**
 * Call it at the top of a test file. It gives a function that makes an empty database, starting the cluster if need
 * be. A database's `run` throws at the first error, and `attempt` goes on and returns the errors.
 */
export function usePostgis() {
  let cluster: ReturnType<typeof startCluster> | undefined;
  let databases = 0;
  afterAll(() => cluster?.stop());
  return () => {
    if (!cluster) {
      cluster = startCluster();
      succeeded(cluster.psql('template1', 'CREATE EXTENSION postgis', '-v', 'ON_ERROR_STOP=1'));
    }
    const name = `test${++databases}`;
    succeeded(cluster.psql('postgres', `CREATE DATABASE ${name}`, '-v', 'ON_ERROR_STOP=1'));
    return {
      run: (script) => succeeded(cluster.psql(name, script, '-v', 'ON_ERROR_STOP=1')),
      attempt: (script) => cluster.psql(name, script).stderr.match(/ERROR: [^\n]*/g) ?? [],
    };
  };
}
