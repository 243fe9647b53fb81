// One run of one board: the first line boots it, and each later line is a scan to answer.
// The interpreter keeps its state in globals, so a process can hold only one.
import { readSync, writeSync } from 'node:fs';
import { dirname, join } from 'node:path/posix';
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

/** Blocking, as Node's streams take longer over a line than the firmware over a scan. */
function* lines() {
  const chunk = Buffer.alloc(1 << 16);
  let text = '';
  for (let size; (size = readSync(0, chunk)); ) {
    const parts = (text + chunk.latin1Slice(0, size)).split('\n');
    text = parts.pop();
    yield* parts;
  }
}

let scan;
for (const line of lines()) {
  if (scan) {
    const reply = Buffer.from(scan(line) + '\n');
    for (let sent = 0; sent < reply.length; ) sent += writeSync(1, reply, sent);
  } else {
    scan = boot(JSON.parse(line));
  }
}
