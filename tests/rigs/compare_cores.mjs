// Runs every 16-bit opcode from many states on both cores, and reports where they differ.

const { folder } = JSON.parse(await new Promise((resolve) => process.stdin.once("data", resolve)));
const { RP2040 } = await import(`${folder}/emulator.mjs`);
const { runPlainInstructions } = await import(`${folder}/fast_core.mjs`);
const { attachMemory, flash, ram, rom } = await import(`${folder}/memory.mjs`);

const STATES = 8;
const CODE = 0x10001000;
const RAM = 0x20000000;
const WATCHED = 2048; // bytes of RAM that the small addresses below can reach
const EDGES = [0, 1, 2, 31, 32, 33, 256, -1, -7, 0x7fffffff, 0x80000000, 0x40014000];

let seed = 1;
function random() {
  seed ^= seed << 13;
  seed ^= seed >>> 17;
  seed ^= seed << 5;
  return seed >>> 0;
}

const makers = [
  random,
  () => EDGES[random() % EDGES.length],
  () => random() % 40,
  () => RAM + (random() % 128) * 4,
  () => RAM + (random() % 512),
  () => CODE + (random() % 64) * 2,
];

const mcu = new RP2040();
attachMemory(mcu);
const { core } = mcu;
const registers = new Int32Array(core.registers.buffer);
for (const memory of [ram, flash, rom]) memory.forEach((_, i) => (memory[i] = random()));
const watched = Buffer.from(ram.buffer, ram.byteOffset, WATCHED);
const ramBefore = Buffer.from(watched);

function outcome(before, flags, run) {
  registers.set(before);
  core.APSR = flags;
  watched.set(ramBefore);
  const cycles = run();
  return { cycles, state: `${registers} ${core.APSR} ${cycles}`, memory: Buffer.from(watched) };
}

const differences = [];
let compared = 0;
for (let opcode = 0; opcode < 0x10000; opcode++) {
  for (let state = 0; state < STATES; state++) {
    const before = registers.map(() => makers[random() % makers.length]());
    before[13] = RAM + 64 + (random() % 64) * 4;
    before[15] = CODE + (random() & 2);
    mcu.flashView.setUint32(before[15] & 0xffffff, opcode | (random() << 16), true);
    const flags = random();
    const fast = outcome(before, flags, () => runPlainInstructions(core, registers, 1));
    const slow = outcome(before, flags, () => fast.cycles && core.executeInstruction());
    if (fast.cycles) compared++;
    if (fast.state !== slow.state || !fast.memory.equals(slow.memory)) {
      differences.push(`${opcode.toString(16)} from ${before}: ${fast.state}, not ${slow.state}`);
    }
  }
}
const share = compared / (0x10000 * STATES);
console.log(JSON.stringify({ share, differences: differences.slice(0, 5) }));
