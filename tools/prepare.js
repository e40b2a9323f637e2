// npm runs this after an install in the checkout, and before it packs the repository, as for an install from git.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import process from 'node:process';

// npx links the checkout into its cache to find the command, which is no reason to build.
if (process.env.npm_command === 'exec') process.exit(0);

if (!existsSync('node_modules/nx')) {
  process.stderr.write(
    'Oseen cannot be built, because npm left out its development dependencies, as it does with --omit=dev or --global.\n' +
      'For a global install, run "npm pack git+URL", and then "npm install --global" with that tarball.\n',
  );
  process.exit(1);
}

// The standard output of `npm pack` is the name of its tarball.
const { status } = spawnSync('npm run bundle', { shell: true, stdio: ['ignore', process.stderr, process.stderr] });
process.exit(status ?? 1);
