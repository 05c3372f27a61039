// A cell may put a value from the address into its HTML. So only what cannot act, or reach a server, is kept.
import DOMPurify from "dompurify";

const tags = `#text a b blockquote br caption code col colgroup dd details div dl dt em h1 h2 h3 h4 h5 h6 hr i img li ol
  p pre s small span strong style sub summary sup table tbody td tfoot th thead tr u ul`;
const attributes = "alt align class colspan height href open rowspan scope src style title width";

// DOMPurify stops scripts, and leaves requests to its user. A backslash could spell any of these words in CSS.
const cssRequest = /\\|@import|(src|image|image-set)\(|url\((?!["']?data:image\/)/i;

DOMPurify.addHook("uponSanitizeAttribute", (_element, attribute) => {
  const { attrName, attrValue } = attribute;
  if (attrName === "href") attribute.keepAttr = /^(https?:|#)/.test(attrValue);
  if (attrName === "src") attribute.keepAttr = attrValue.startsWith("data:image/");
  if (attrName === "style") attribute.keepAttr = !cssRequest.test(attrValue);
});
DOMPurify.addHook("uponSanitizeElement", (node, { tagName }) => {
  if (tagName === "style" && cssRequest.test(node.textContent ?? "")) node.textContent = "";
});

/** @param {string} html */
export function sanitize(html) {
  const clean = DOMPurify.sanitize(html, {
    ALLOWED_TAGS: tags.split(/\s+/),
    ALLOWED_ATTR: attributes.split(" "),
    ALLOW_ARIA_ATTR: false,
    ALLOW_DATA_ATTR: false,
    KEEP_CONTENT: false,
    // Otherwise a <style> at the start would go to the head, and be lost.
    FORCE_BODY: true,
    RETURN_DOM_FRAGMENT: true,
  });
  return clean ?? new DocumentFragment();
}
