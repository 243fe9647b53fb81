// One run of one board: the first line boots it, and each later line is a scan to answer.
// The interpreter keeps its state in globals, so a process can hold only one.
import { dirname, join } from 'node:path/posix';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';

const PACKAGE = '/node_modules/@micropython/micropython-webassembly-pyscript/micropython.mjs';
const { loadMicroPython } = await import(pathToFileURL(process.argv[2] + PACKAGE));
const python = await loadMicroPython({ stdout: console.error, stderr: console.error });

function boot({ setup, modules }) {
  for (const [path, hex] of Object.entries(modules)) {
    python.FS.mkdirTree(dirname(join('/lib', path)));
    python.FS.writeFile(join('/lib', path), Buffer.from(hex, 'hex'));
  }
  const guest = python.pyimport('standin.guest');
  guest.boot(JSON.stringify(setup));
  return guest.scan;
}

let scan;
for await (const line of createInterface({ input: process.stdin })) {
  if (scan) {
    process.stdout.write(scan(line) + '\n');
  } else {
    scan = boot(JSON.parse(line));
  }
}
