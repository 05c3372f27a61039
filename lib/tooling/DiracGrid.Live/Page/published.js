// What the page is told about its notebook.
import { scriptData } from "../../../DiracGrid.Workbook/Book/assets/dom.js";
/** @import { Published } from "./types.d.ts" */

export const published = /** @type {Published} */ (scriptData("published"));
