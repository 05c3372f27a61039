// Values of parameters, between plain text and C# source. As in Literal.cs, text can never become code.
const kindsOfToken = {
  comment: /\/\/.*|\/\*[^]*?\*\//,
  string: /@"(?:""|[^"])*"|"(?:\\.|[^"\\\n])*"/,
  character: /'(?:\\.|[^'\\\n])*'/,
  number: /(?:\d*\.)?\d+(?:[eE][-+]?\d+)?\b/,
  word: /[\p{L}\p{N}_]+/u,
  sign: /[=!<>]=|=>|\S/,
};
const csharpToken = new RegExp(
  Object.values(kindsOfToken)
    .map(kind => kind.source)
    .join("|"),
  "gu",
);

const isComment = token => token.startsWith("//") || token.startsWith("/*");

// Where the last "name = value" at the top of a cell has its value, and the comment on that line. Null if there is none.
function findValue(source, name) {
  const tokens = [...source.matchAll(csharpToken)].filter(token => !isComment(token[0]));
  let found = null;
  let depth = 0;
  let first = -1;
  tokens.forEach((token, i) => {
    if ("([{".includes(token[0])) depth++;
    if (")]}".includes(token[0])) depth--;
    if (depth !== 0) return;

    if (token[0] === "=" && tokens[i - 1]?.[0] === name && tokens[i - 2]?.[0] !== ".") first = i + 1;
    if (",;".includes(token[0]) && first >= 0) {
      if (first < i) found = { start: tokens[first].index, end: tokens[i - 1].index + tokens[i - 1][0].length };
      first = -1;
    }
  });
  if (found === null) return null;

  const comment = /^; *\/\/ *(.*)/.exec(source.slice(found.end))?.[1];
  return { ...found, literal: source.slice(found.start, found.end), comment };
}

// The source with another literal for the name.
function withLiteral(source, name, literal) {
  const place = findValue(source, name);
  return place ? source.slice(0, place.start) + literal + source.slice(place.end) : source;
}

function wholeNumber(text, bits) {
  if (!/^[-+]?\d+$/.test(text)) return null;
  const number = BigInt(text);
  return BigInt.asIntN(bits, number) === number ? String(number) : null;
}

// The C# for a value, or null if the text is no value of that type.
function literalOf(type, text) {
  if (type === "string") {
    const escape = character => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
    return `"${text.replace(/[^A-Za-z0-9 ./_-]/g, escape)}"`;
  }

  const plain = text.trim().replaceAll("−", "-");
  if (type.endsWith("[]")) {
    const items = plain
      .replace(/^\[|\]$/g, "")
      .split(",")
      .map(item => literalOf(type.slice(0, -2), item.trim()));

    // "0,001" is a decimal comma, and no list.
    const hasLeadingZero = type !== "string[]" && /,0\d/.test(plain);
    return items.includes(null) || hasLeadingZero ? null : `[${items.join(", ")}]`;
  }

  if (type === "bool") return /^(true|false)$/i.test(plain) ? plain.toLowerCase() : null;
  if (type !== "double") return wholeNumber(plain, type === "int" ? 32 : 64);
  const isNumber = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(plain) && Number.isFinite(Number(plain));
  if (!isNumber) return null;

  // C# would take a long run of digits for a whole number that is too large.
  return Math.abs(plain) < 1e9 ? String(Number(plain)) : Number(plain).toExponential();
}

// The reverse. Null if the source is no plain value, as 2 * box is not.
function valueOf(type, literal) {
  if (literal.startsWith(`(${type})`)) return valueOf(type, literal.slice(type.length + 2));
  if (type.endsWith("[]")) {
    const inside = /^[[{]([^]*)[\]}]$/.exec(literal)?.[1];
    const items = inside?.split(",").map(item => valueOf(type.slice(0, -2), item.trim()));
    return !items || items.includes(null) ? null : items.join(", ");
  }

  // A field is lenient about these, and C# is not.
  const isNoCSharp = /−|\.$|True|False/.test(literal);
  if (type !== "string") return isNoCSharp || literalOf(type, literal) === null ? null : literal;
  try {
    return literal.startsWith('"') ? JSON.parse(literal) : null;
  } catch {
    return null;
  }
}

// "var box = 20.0" must stay a double when it is set to 25, and "var list = new[] { 1, 2 }" has no type of its own.
function literalFor(source, { name, type }, text) {
  const literal = literalOf(type, text);
  const isInferred = new RegExp(`\\bvar\\s+${name}\\s*=`, "u").test(source);
  if (literal === null || !isInferred) return literal;
  if (type.endsWith("[]")) return `(${type})${literal}`;
  if (type === "double" && /^-?\d+$/.test(literal)) return `${literal}.0`;
  return type === "long" ? `(long)${literal}` : literal;
}
