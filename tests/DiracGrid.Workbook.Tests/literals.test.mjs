// The live page's parser, on the cases that LiteralTests.cs puts to the Workbook's. .ci/javascript runs this.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { describeType, literalFor, toLiteral, withLiteral } from "../../lib/tooling/DiracGrid.Live/Page/literals.js";

const cases = JSON.parse(readFileSync(new URL("literals.json", import.meta.url), "utf8"));

for (const { type, text, literal, decimalComma = false } of cases) {
  test(`${JSON.stringify(text)} as ${type}`, () => {
    assert.equal(toLiteral(type, text), literal);
    assert.equal(describeType(type, text).includes("decimal comma"), decimalComma);
  });
}

test("only the last assignment at the top of a cell gets the new value", () => {
  const source = value => `int n = 1; // n = 2;\nn = ${value};\nvoid F() { n = 4; }\ngrid.n = 5; var s = "n = 6;";`;
  assert.equal(withLiteral(source("Max(3, 0)"), "n", "7"), source("7"));
});

test("a variable declared with var keeps its type", () => {
  assert.equal(literalFor("var box = 20.0;", { name: "box", type: "double" }, "25"), "25.0");
  assert.equal(literalFor("var list = new[] { 1 };", { name: "list", type: "int[]" }, "2,3"), "(int[])[2, 3]");
});
