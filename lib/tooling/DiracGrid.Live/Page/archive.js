// Reads the archives that Archive.cs writes: a gzipped tar file, inside a script, at 15 bits to a character.
import { createElement } from "../../../DiracGrid.Workbook/Book/assets/dom.js";

/** @import { Files } from "./types.d.ts" */

/** @type {Map<string, Promise<Files>>} */
const archives = new Map();

/**
 * The script is fetched once, unless that fails.
 * @param {string} name
 */
export function openArchive(name) {
  let files = archives.get(name);
  if (!files) {
    files = loadScript(name).then(unzip).then(untar);
    files.catch(() => archives.delete(name));
    archives.set(name, files);
  }
  return files;
}

/**
 * @param {string} name
 * @returns {Promise<Uint8Array<ArrayBuffer>>}
 */
function loadScript(name) {
  const src = `assets/live/archives/${name}.js`;
  return new Promise((resolve, reject) => {
    /** @type {(name: string, length: number, text: string) => void} */
    const receive = (_name, length, text) => resolve(decode(length, text));

    // A sound script has called its element's `receive` by the time that it has loaded.
    const fail = () => reject(new Error(`${src} is missing or damaged. Copy the whole folder of the book.`));
    const script = createElement("script", { src, onload: fail, onerror: fail });
    document.head.appendChild(Object.assign(script, { receive })).remove();
  });
}

/**
 * @param {number} length
 * @param {string} text
 */
function decode(length, text) {
  const bitsPerCharacter = 15;
  const firstCharacter = 0x100;
  const bytes = new Uint8Array(length);

  // The bits that wait for a byte, with the oldest at the low end.
  let buffer = 0;
  let bitCount = 0;
  for (let i = 0, read = 0; i < length; i++) {
    if (bitCount < 8) {
      buffer |= (text.charCodeAt(read++) - firstCharacter) << bitCount;
      bitCount += bitsPerCharacter;
    }
    bytes[i] = buffer & 0xff;
    buffer >>= 8;
    bitCount -= 8;
  }
  return bytes;
}

/** @param {Uint8Array<ArrayBuffer>} bytes */
async function unzip(bytes) {
  const stream = new Response(bytes).body?.pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/**
 * Each file is a header of one block, and then its contents in whole blocks. A long name is a file before its own.
 * @param {Uint8Array} tar
 * @returns {Files}
 */
function untar(tar) {
  const block = 512;

  /** @param {Uint8Array} bytes */
  const text = bytes => new TextDecoder().decode(bytes).split("\0")[0];
  const files = new Map();
  let longName = null;
  for (let start = 0; tar[start]; ) {
    const header = tar.subarray(start, start + block);
    const size = parseInt(text(header.subarray(124, 136)), 8);
    const contents = tar.slice(start + block, start + block + size);
    const isLongName = text(header.subarray(156, 157)) === "L";
    if (!isLongName) files.set(longName ?? text(header.subarray(0, 100)), contents);
    longName = isLongName ? text(contents) : null;
    start += block + Math.ceil(size / block) * block;
  }
  return files;
}
