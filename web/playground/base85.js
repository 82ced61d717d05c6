// Bytes as text, with five characters for four bytes. Base 64 would make the page 6% larger.

const BASE = 85;

/** The digits run from `%` to `z`. They leave out `<`, which could end the script element that holds them. */
const FIRST = "%".charCodeAt(0);
const LEFT_OUT = "<".charCodeAt(0);

/**
 * A last group of fewer bytes has as many fewer characters.
 * @param {Uint8Array} bytes
 * @returns {string}
 */
export function encode(bytes) {
  let text = "";
  for (let at = 0; at < bytes.length; at += 4) {
    const group = [0, 1, 2, 3].reduce((sum, index) => sum * 256 + (bytes[at + index] ?? 0), 0);
    const codes = [4, 3, 2, 1, 0].map((place) => FIRST + (Math.floor(group / BASE ** place) % BASE));
    text += String.fromCharCode(...codes.map((code) => (code < LEFT_OUT ? code : code + 1)));
  }
  return text.slice(0, Math.ceil((bytes.length * 5) / 4));
}

/**
 * @param {string} text
 * @returns {Uint8Array<ArrayBuffer>}
 */
export function decode(text) {
  const groups = Math.ceil(text.length / 5);
  // The highest digit makes up for what was cut off the last group.
  const padded = text.padEnd(5 * groups, "z");
  const bytes = new DataView(new ArrayBuffer(4 * groups));
  for (let group = 0; group < groups; group++) {
    let number = 0;
    for (let at = 5 * group; at < 5 * group + 5; at++) {
      const code = padded.charCodeAt(at);
      number = number * BASE + code - FIRST - (code > LEFT_OUT ? 1 : 0);
    }
    bytes.setUint32(4 * group, number);
  }
  return new Uint8Array(bytes.buffer, 0, Math.floor((text.length * 4) / 5));
}
