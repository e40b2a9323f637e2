// npm runs this after an install in the checkout, and before it packs the repository, as for an install from git.
import { execSync } from 'node:child_process';
import process from 'node:process';

// npx links the checkout into its cache to find the command, which is no reason to build.
if (process.env.npm_command !== 'exec') {
  // The standard output of `npm pack` is the name of its tarball.
  execSync('npm run bundle', { stdio: ['ignore', process.stderr, process.stderr] });
}
