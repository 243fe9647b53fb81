// RAM, flash and ROM in one buffer, which outlives each reset of the chip.

export const FLASH_BASE = 0x10000000;
const RAM_BASE = 0x20000000;
const RAM_SIZE = 264 << 10;
const FLASH_SIZE = 2 << 20;
const ROM_SIZE = 16 << 10;
const FLASH_AT = RAM_SIZE;
const ROM_AT = FLASH_AT + FLASH_SIZE;
const UF2_BLOCK = 512;

export const buffer = new ArrayBuffer(ROM_AT + ROM_SIZE);
export const ram = new Uint8Array(buffer, 0, RAM_SIZE);
export const flash = new Uint8Array(buffer, FLASH_AT, FLASH_SIZE).fill(0xff);
export const rom = new Uint8Array(buffer, ROM_AT, ROM_SIZE);

/** Where an address lies in the buffer, or -1 if it is not in RAM. */
export function locateRam(address) {
  const offset = (address - RAM_BASE) | 0;
  return offset >= 0 && offset < RAM_SIZE ? offset : -1;
}

/** Where an address lies in the buffer, or -1 if it is not in any memory. */
export function locate(address) {
  if (address >= RAM_BASE) return address < RAM_BASE + RAM_SIZE ? address - RAM_BASE : -1;
  if (address >= FLASH_BASE) {
    return address < FLASH_BASE + FLASH_SIZE ? address - FLASH_BASE + FLASH_AT : -1;
  }
  return address >= 0 && address < ROM_SIZE ? address + ROM_AT : -1;
}

export function attachMemory(mcu) {
  mcu.sram = ram;
  mcu.sramView = new DataView(buffer, 0, RAM_SIZE);
  mcu.flash = flash;
  mcu.flash16 = new Uint16Array(buffer, FLASH_AT, FLASH_SIZE / 2);
  mcu.flashView = new DataView(buffer, FLASH_AT, FLASH_SIZE);
  mcu.bootrom = new Uint32Array(buffer, ROM_AT, ROM_SIZE / 4);
}

export function loadUf2(file) {
  for (let block = 0; block < file.length; block += UF2_BLOCK) {
    const address = file.readUInt32LE(block + 12);
    const size = file.readUInt32LE(block + 16);
    flash.set(file.subarray(block + 32, block + 32 + size), address - FLASH_BASE);
  }
}
