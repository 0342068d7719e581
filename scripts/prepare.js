// Builds what the package ships, for `npm pack` and for an install from a git URL.
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const { npm_command: command, INIT_CWD: startedIn } = process.env;
// npm also runs this whenever it installs a checkout's own dependencies, which needs no build.
const isOwnInstall = ['ci', 'install'].includes(command) && startedIn === process.cwd();

if (!isOwnInstall) {
  // Standard output is npm's, for the name of the tarball.
  const run = (line) => execSync(line, { stdio: ['ignore', 2, 2] });
  if (!existsSync('node_modules/vite')) {
    // From a git URL, npm would end with a link to its temporary clone, which it then deletes.
    if (process.env.npm_config_global === 'true') {
      console.error('npm cannot build this for a global install. Run "npm pack" in a checkout, and install that file.');
      process.exit(1);
    }
    run('node scripts/install.js');
  }
  run('npm run --silent build');
  run('tsc -p tsconfig.library.json');
}
