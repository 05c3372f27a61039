// Reads the archives that Archive.cs writes: a gzipped tar file, inside a script, at 15 bits to a character.
const archives = new Map();
const awaitedArchives = new Map();

// A promise of a map from each path to its bytes. The script is fetched once.
function openArchive(name) {
  if (!archives.has(name)) {
    const files = loadArchiveScript(name).then(unzip).then(untar);
    files.catch(() => archives.delete(name));
    archives.set(name, files);
  }
  return archives.get(name);
}

function loadArchiveScript(name) {
  const address = `assets/live/archives/${name}.js`;
  return new Promise((resolve, reject) => {
    awaitedArchives.set(name, resolve);

    // A sound script has called receiveArchive by the time that it has loaded.
    const fail = () => reject(new Error(`${address} is missing or damaged. Copy the whole folder of the book.`));
    document.head.appendChild(element("script", { src: address, onload: fail, onerror: fail })).remove();
  });
}

function receiveArchive(name, length, text) {
  const bitsPerCharacter = 15;
  const firstCharacter = 0x100;
  const bytes = new Uint8Array(length);

  // The bits that wait for a byte, with the oldest at the low end.
  let waiting = 0;
  let count = 0;
  for (let i = 0, read = 0; i < length; i++) {
    if (count < 8) {
      waiting |= (text.charCodeAt(read++) - firstCharacter) << count;
      count += bitsPerCharacter;
    }
    bytes[i] = waiting & 0xff;
    waiting >>= 8;
    count -= 8;
  }
  awaitedArchives.get(name)(bytes);
}

async function unzip(bytes) {
  const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

// Each file is a header of one block, and then its contents in whole blocks. A long name is a file before its own.
function untar(tar) {
  const block = 512;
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
