// Runs the Thumb instructions that touch only registers and memory, several times as fast as
// rp2040js and with its cycle counts. Anything else (a peripheral, an exception, a rare encoding)
// is left for rp2040js, so no interrupt or event can arise in here.
// Encodings: ARMv6-M Architecture Reference Manual, A5.2.

import * as memory from "./memory.mjs";

// Copied to constants of this module, which the compiler can fold into the loop.
const { locate, locateRam } = memory;
const bytes = new Uint8Array(memory.buffer);
const halves = new Uint16Array(memory.buffer);
const words = new Int32Array(memory.buffer);
const SP = 13;
const LR = 14;
const PC = 15;

// Numbered as in the instructions that take a register offset.
const STR = 0, STRH = 1, STRB = 2, LDRSB = 3, LDR = 4, LDRH = 5, LDRB = 6, LDRSH = 7;

const BITS_SET = Uint8Array.from({ length: 512 }, (_, n) => n.toString(2).split("1").length - 1);

const isExceptionReturn = (address) => address >> 28 === -1;

/** False, with nothing changed, unless the address is plain memory. */
function transfer(r, kind, register, address) {
  const at = kind <= STRB ? locateRam(address) : locate(address);
  if (at < 0) return false;
  switch (kind) {
    case STRB: bytes[at] = r[register]; return true;
    case LDRB: r[register] = bytes[at]; return true;
    case LDRSB: r[register] = (bytes[at] << 24) >> 24; return true;
  }
  if (at & 1) return false;
  switch (kind) {
    case STRH: halves[at >> 1] = r[register]; return true;
    case LDRH: r[register] = halves[at >> 1]; return true;
    case LDRSH: r[register] = (halves[at >> 1] << 16) >> 16; return true;
  }
  if (at & 2) return false;
  if (kind === STR) words[at >> 2] = r[register];
  else r[register] = words[at >> 2];
  return true;
}

/** The index in `words` of a run of them in RAM, or -1. */
function locateWords(address, count) {
  if (address & 3 || locateRam((address + 4 * count - 4) | 0) < 0) return -1;
  return locateRam(address) >> 2;
}

function storeList(r, list, index) {
  for (; list; list &= list - 1) words[index++] = r[31 - Math.clz32(list & -list)];
}

function loadList(r, list, index) {
  for (; list; list &= list - 1) r[31 - Math.clz32(list & -list)] = words[index++];
}

/**
 * Stops once `budget` cycles are spent, or before an instruction that is not plain, and returns
 * the cycles. `r` is the core's registers, as signed numbers.
 */
export function runPlainInstructions(core, r, budget) {
  // N and V are the top bits of `sign` and `overflow`; Z is `nonzero === 0`.
  let sign = core.N ? -1 : 0;
  let nonzero = core.Z ? 0 : 1;
  let carry = core.C ? 1 : 0;
  let overflow = core.V ? -1 : 0;
  let pc = r[PC] & ~1;
  let cycles = 0;

  run: while (cycles < budget) {
    const at = locate(pc);
    if (at < 0) break;
    const op = halves[at >> 1];
    const low = op & 7;
    const middle = (op >> 3) & 7;
    let next = (pc + 2) | 0;
    let cost = 1;

    done: {
      // Every addition, subtraction and comparison sets these and breaks out to the one adder.
      let left = 0, right = 0, carryIn = 0, target = -1;

      switch (op >> 11) {
        case 0: { // LSLS immediate
          const shift = (op >> 6) & 31, value = r[middle];
          if (shift) carry = (value >>> (32 - shift)) & 1;
          r[low] = sign = nonzero = value << shift;
          break done;
        }
        case 1: case 2: { // LSRS, ASRS immediate
          const shift = (op >> 6) & 31, value = r[middle];
          if (!shift) break run;
          carry = (value >> (shift - 1)) & 1;
          r[low] = sign = nonzero = op & 0x800 ? (value >>> shift) | 0 : value >> shift;
          break done;
        }
        case 3: // ADDS, SUBS with a register or three bits
          left = r[middle];
          right = op & 0x400 ? (op >> 6) & 7 : r[(op >> 6) & 7];
          if (op & 0x200) { right = ~right; carryIn = 1; }
          target = low;
          break;
        case 4: // MOVS immediate
          r[(op >> 8) & 7] = sign = nonzero = op & 255;
          break done;
        case 5: // CMP immediate
          left = r[(op >> 8) & 7]; right = ~(op & 255); carryIn = 1;
          break;
        case 6: // ADDS immediate
          target = (op >> 8) & 7; left = r[target]; right = op & 255;
          break;
        case 7: // SUBS immediate
          target = (op >> 8) & 7; left = r[target]; right = ~(op & 255); carryIn = 1;
          break;
        case 8:
          if (op & 0x400) { // with high registers
            const first = ((op >> 4) & 8) | low, second = (op >> 3) & 15, form = (op >> 8) & 3;
            if (second === PC) break run;
            const value = r[second];
            if (form === 3) { // BX, BLX
              if (low || second === LR && op & 0x80 || isExceptionReturn(value)) break run;
              if (op & 0x80) r[LR] = next | 1;
              next = value & ~1;
              cost = 2;
            } else if (form === 2 && first === PC) { // MOV to PC
              next = value & ~1;
              cost = 2;
            } else if (first === SP || first === PC) {
              break run;
            } else if (form === 1) { // CMP
              left = r[first]; right = ~value; carryIn = 1;
              break;
            } else { // MOV, ADD
              r[first] = form ? value : r[first] + value;
            }
            break done;
          }
          left = r[low];
          right = r[middle];
          switch ((op >> 6) & 15) {
            case 0: r[low] = sign = nonzero = left & right; break done; // ANDS
            case 1: r[low] = sign = nonzero = left ^ right; break done; // EORS
            case 2: // LSLS
              if (right & ~31) break run;
              if (right) carry = (left >>> (32 - right)) & 1;
              r[low] = sign = nonzero = left << right;
              break done;
            case 3: case 4: // LSRS, ASRS
              if (right & ~31) break run;
              if (right) carry = (left >> (right - 1)) & 1;
              r[low] = sign = nonzero = op & 0x40 ? (left >>> right) | 0 : left >> right;
              break done;
            case 5: carryIn = carry; target = low; break; // ADCS
            case 6: right = ~right; carryIn = carry; target = low; break; // SBCS
            case 8: sign = nonzero = left & right; break done; // TST
            case 9: left = 0; right = ~right; carryIn = 1; target = low; break; // NEGS
            case 10: right = ~right; carryIn = 1; break; // CMP
            case 11: break; // CMN
            case 12: r[low] = sign = nonzero = left | right; break done; // ORRS
            case 13: r[low] = sign = nonzero = Math.imul(left, right); break done; // MULS
            case 14: r[low] = sign = nonzero = left & ~right; break done; // BICS
            case 15: r[low] = sign = nonzero = ~right; break done; // MVNS
            default: break run;
          }
          break;
        case 9: case 13: case 19: { // LDR: literal, immediate, from the stack
          const form = op >> 11;
          const from = locate(
            form === 13 ? (r[middle] + ((op >> 4) & 124)) | 0
              : ((form === 9 ? (pc + 4) & ~3 : r[SP]) + ((op & 255) << 2)) | 0,
          );
          if (from & 3) break run; // also catches -1
          r[form === 13 ? low : (op >> 8) & 7] = words[from >> 2];
          cost = 2;
          break done;
        }
        case 12: case 18: { // STR: immediate, to the stack
          const stack = op >> 11 === 18;
          const address = stack ? r[SP] + ((op & 255) << 2) : r[middle] + ((op >> 4) & 124);
          const to = locateRam(address | 0);
          if (to & 3) break run;
          words[to >> 2] = r[stack ? (op >> 8) & 7 : low];
          cost = 2;
          break done;
        }
        case 10: case 11: case 14: case 15: case 16: case 17: { // the other loads and stores
          let kind = (op >> 9) & 7, offset = (op >> 6) & 31;
          if (op < 0x6000) offset = r[offset & 7];
          else if (op < 0x8000) kind = op & 0x800 ? LDRB : STRB;
          else { kind = op & 0x800 ? LDRH : STRH; offset <<= 1; }
          if (!transfer(r, kind, low, (r[middle] + offset) | 0)) break run;
          cost = 2;
          break done;
        }
        case 21: // ADD from SP
          r[(op >> 8) & 7] = r[SP] + ((op & 255) << 2);
          break done;
        case 22: case 23:
          switch ((op >> 8) & 15) {
            case 0: // ADD, SUB to SP
              r[SP] += op & 0x80 ? -((op & 127) << 2) : (op & 127) << 2;
              break done;
            case 2: { // SXTH, SXTB, UXTH, UXTB
              const spare = op & 0x40 ? 24 : 16, value = r[middle] << spare;
              r[low] = op & 0x80 ? value >>> spare : value >> spare;
              break done;
            }
            case 4: case 5: { // PUSH
              const count = BITS_SET[op & 511], address = (r[SP] - 4 * count) | 0;
              const index = locateWords(address, count);
              if (index < 0) break run;
              storeList(r, (op & 255) | ((op & 256) << 6), index);
              r[SP] = address;
              cost += BITS_SET[op & 255];
              break done;
            }
            case 12: case 13: { // POP
              const count = BITS_SET[op & 511], index = locateWords(r[SP], count);
              if (index < 0) break run;
              if (op & 256) {
                if (isExceptionReturn(words[index + count - 1])) break run;
                next = words[index + count - 1] & ~1;
                cost++;
              }
              loadList(r, op & 255, index);
              r[SP] += 4 * count;
              cost += count;
              break done;
            }
          }
          break run;
        case 24: case 25: { // STMIA, LDMIA
          const base = (op >> 8) & 7, count = BITS_SET[op & 255];
          const index = locateWords(r[base], count);
          if (index < 0) break run;
          if (op & 0x800) loadList(r, op & 255, index);
          else storeList(r, op & 255, index);
          if (!((op >> base) & 1)) r[base] += 4 * count;
          cost += count;
          break done;
        }
        case 26: case 27: { // B with a condition
          let holds = false;
          switch ((op >> 9) & 7) {
            case 0: holds = nonzero === 0; break;
            case 1: holds = carry !== 0; break;
            case 2: holds = sign < 0; break;
            case 3: holds = overflow < 0; break;
            case 4: holds = carry !== 0 && nonzero !== 0; break;
            case 5: holds = (sign ^ overflow) >= 0; break;
            case 6: holds = (sign ^ overflow) >= 0 && nonzero !== 0; break;
            default: break run;
          }
          if (op & 0x100 ? !holds : holds) {
            next = (pc + 4 + ((op << 24) >> 23)) | 0;
            cost = 2;
          }
          break done;
        }
        case 28: // B
          next = (pc + 4 + ((op << 21) >> 20)) | 0;
          cost = 2;
          break done;
        case 30: { // BL within 4 MB, where J1 and J2 are both set
          const second = halves[(at >> 1) + 1];
          if (second < 0xf800) break run;
          r[LR] = (pc + 4) | 1;
          next = (pc + 4 + (((op << 21) >> 9) | ((second & 0x7ff) << 1))) | 0;
          cost = 3;
          break done;
        }
        default:
          break run;
      }

      const sum = (left + right + carryIn) | 0;
      carry = ((left & right) | ((left | right) & ~sum)) >>> 31;
      overflow = (left ^ sum) & (right ^ sum);
      sign = nonzero = sum;
      if (target >= 0) r[target] = sum;
    }
    pc = next;
    cycles = (cycles + cost) | 0;
  }

  r[PC] = pc;
  core.N = sign < 0;
  core.Z = nonzero === 0;
  core.C = carry !== 0;
  core.V = overflow < 0;
  return cycles;
}
