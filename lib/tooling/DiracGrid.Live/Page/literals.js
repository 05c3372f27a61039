// Values of parameters, between plain text and C# source. As in Literal.cs, text can never become code.
// toLiteral is the twin of Literal.Of, and literals.json in the Workbook's tests holds the cases for both.

const tokenKinds = {
  comment: /\/\/.*|\/\*[\s\S]*?\*\//,
  string: /@"(?:""|[^"])*"|"(?:\\.|[^"\\\n])*"/,
  character: /'(?:\\.|[^'\\\n])*'/,
  number: /(?:\d*\.)?\d+(?:[eE][-+]?\d+)?\b/,
  word: /[\p{L}\p{N}_]+/u,
  sign: /[=!<>]=|=>|\S/,
};
const tokenPatterns = Object.values(tokenKinds).map(kind => kind.source);
export const csharpToken = new RegExp(tokenPatterns.join("|"), "gu");

/** @param {string} token */
export const isComment = token => token.startsWith("//") || token.startsWith("/*");

/**
 * Where the last "name = value" at the top of a cell has its value, and the comment on that line. Null if there is none.
 * @param {string} source
 * @param {string} name
 */
export function findValue(source, name) {
  const tokens = [...source.matchAll(csharpToken)].filter(token => !isComment(token[0]));
  let found = null;
  let depth = 0;
  let first = -1;
  for (const [i, token] of tokens.entries()) {
    if ("([{".includes(token[0])) depth++;
    if (")]}".includes(token[0])) depth--;
    if (depth !== 0) continue;

    if (token[0] === "=" && tokens[i - 1]?.[0] === name && tokens[i - 2]?.[0] !== ".") first = i + 1;
    if (",;".includes(token[0]) && first >= 0) {
      if (first < i) found = { start: tokens[first].index, end: tokens[i - 1].index + tokens[i - 1][0].length };
      first = -1;
    }
  }
  if (found === null) return null;

  const comment = /^; *\/\/ *(.*)/.exec(source.slice(found.end))?.[1];
  return { ...found, literal: source.slice(found.start, found.end), comment };
}

/**
 * The source with another literal for the name.
 * @param {string} source
 * @param {string} name
 * @param {string} literal
 */
export function withLiteral(source, name, literal) {
  const span = findValue(source, name);
  return span ? source.slice(0, span.start) + literal + source.slice(span.end) : source;
}

/**
 * @param {string} text
 * @param {number} bits
 */
function integerLiteral(text, bits) {
  if (!/^[-+]?\d+$/.test(text)) return null;
  const number = BigInt(text);
  return BigInt.asIntN(bits, number) === number ? String(number) : null;
}

/**
 * As .NET trims. JavaScript's own trim has another list of spaces.
 * @param {string} text
 */
const trim = text => text.replace(/^\p{White_Space}+|\p{White_Space}+$/gu, "");

/**
 * Whether the text has a comma as in 0,001, which is more likely one number than the list of 0 and 1.
 * @type {(type: string, text: string) => boolean}
 */
const hasDecimalComma = (type, text) => /^(int|long|double)/.test(type) && /,0\d/.test(text);

/**
 * The C# for a value, or null if the text is no value of that type.
 * @param {string} type
 * @param {string} text
 * @returns {string | null}
 */
export function toLiteral(type, text) {
  if (type === "string") return `"${text.replace(/[^A-Za-z0-9 ./_-]/g, unicodeEscape)}"`;
  if (hasDecimalComma(type, text)) return null;
  if (type.endsWith("[]")) {
    const list = trim(text).replace(/^\[(.*)\]$/s, "$1");
    const items = list.split(",").map(item => toLiteral(type.slice(0, -2), trim(item)));
    return items.includes(null) ? null : `[${items.join(", ")}]`;
  }

  const plain = trim(text).replaceAll("−", "-");
  if (type === "bool") return /^(true|false)$/i.test(plain) ? plain.toLowerCase() : null;
  if (type !== "double") return integerLiteral(plain, type === "int" ? 32 : 64);
  const number = Number(plain);
  if (!/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) || !Number.isFinite(number)) return null;

  // C# would take a long run of digits for a whole number that is too large.
  return Math.abs(number) < 1e9 ? String(number) : number.toExponential();
}

/** @param {string} character */
function unicodeEscape(character) {
  return `\\u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}`;
}

/**
 * What a reader should have given in place of the text.
 * @param {string} type
 * @param {string} text
 */
export function describeType(type, text) {
  const itemType = type.replace("[]", "");
  const item = { double: "a number like 12.5", bool: "true or false" }[itemType] ?? "a whole number";
  const expected = type === itemType ? item : `a list with commas, each item ${item}`;
  return hasDecimalComma(type, text) ? `${expected} (this may have a decimal comma: write 0.001, not 0,001)` : expected;
}

/**
 * The reverse of toLiteral. Null if the source is no plain value, as 2 * box is not.
 * @param {string} type
 * @param {string} literal
 * @returns {string | null}
 */
export function fromLiteral(type, literal) {
  if (literal.startsWith(`(${type})`)) return fromLiteral(type, literal.slice(type.length + 2));
  if (type.endsWith("[]")) {
    const inside = /^[[{]([\s\S]*)[\]}]$/.exec(literal)?.[1];
    const items = inside?.split(",").map(item => fromLiteral(type.slice(0, -2), item.trim()));
    return !items || items.includes(null) ? null : items.join(", ");
  }

  // A field is lenient about these, and C# is not.
  const isNotCSharp = /−|\.$|True|False/.test(literal);
  if (type !== "string") return isNotCSharp || toLiteral(type, literal) === null ? null : literal;
  try {
    return literal.startsWith('"') ? JSON.parse(literal) : null;
  } catch {
    return null;
  }
}

/**
 * "var box = 20.0" must stay a double when it is set to 25, and "var list = new[] { 1, 2 }" has no type of its own.
 * @param {string} source
 * @param {{ name: string, type: string }} parameter
 * @param {string} text
 */
export function literalFor(source, { name, type }, text) {
  const literal = toLiteral(type, text);
  const isInferred = new RegExp(`\\bvar\\s+${name}\\s*=`, "u").test(source);
  if (literal === null || !isInferred) return literal;
  if (type.endsWith("[]")) return `(${type})${literal}`;
  if (type === "double" && /^-?\d+$/.test(literal)) return `${literal}.0`;
  return type === "long" ? `(long)${literal}` : literal;
}
