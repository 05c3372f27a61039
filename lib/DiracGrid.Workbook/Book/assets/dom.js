// Makes and finds the page's elements.

/**
 * A string among the children stays text.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<Omit<HTMLElementTagNameMap[Tag], "list">> & { list?: string, [name: `${string}-${string}`]: string }} properties
 * @param {(Node | string)[]} children
 */
export function createElement(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    const isAttribute = name.includes("-") || name === "role" || name === "list";
    if (isAttribute) element.setAttribute(name, String(value));
    else Reflect.set(element, name, value);
  }
  element.append(...children);
  return element;
}

/**
 * @param {string} text
 * @param {() => void} onclick
 * @param {Partial<HTMLButtonElement>} properties
 */
export function createButton(text, onclick, properties = {}) {
  return createElement("button", { type: "button", onclick, ...properties }, text);
}

/**
 * The first match. Throws if there is none.
 * @param {string} selector
 * @param {ParentNode} root
 * @returns {HTMLElement}
 */
export function query(selector, root = document) {
  const element = root.querySelector(selector);
  if (element instanceof HTMLElement) return element;
  throw new Error(`The page has no ${selector}. Copy the whole folder of the book.`);
}

/**
 * @param {string} selector
 * @param {ParentNode} root
 */
export const queryAll = (selector, root = document) =>
  /** @type {HTMLElement[]} */ ([...root.querySelectorAll(selector)]);

/**
 * What a data script has left on its own element. Scripts.cs writes those, since a page on a disk may fetch no JSON.
 * @param {string} name
 * @returns {unknown}
 */
export const scriptData = name => Reflect.get(query(`script[data-name=${name}]`), "data");
