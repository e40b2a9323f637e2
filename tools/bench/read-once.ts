// Prints what it costs this process to read one mesh or surface.
import { readGeometry } from '@oseen/io';
import { readFileSync } from 'node:fs';

const [before, resident] = [process.cpuUsage(), process.memoryUsage.rss()];
readGeometry(readFileSync(process.argv[2]), process.argv[2]);
const { user, system } = process.cpuUsage(before);
const mebibytes = process.resourceUsage().maxRSS / 2 ** 10 - resident / 2 ** 20;
console.log(JSON.stringify({ seconds: (user + system) / 1e6, mebibytes }));
