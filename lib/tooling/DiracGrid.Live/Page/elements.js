// Makes the page's own elements. A string among the children stays text.
function element(tag, properties = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(properties)) {
    if (name.includes("-") || name === "role" || name === "list") made.setAttribute(name, value);
    else made[name] = value;
  }
  made.append(...children);
  return made;
}

const button = (text, onclick, properties = {}) => element("button", { type: "button", onclick, ...properties }, text);

// A notebook stores text as one string, or as a list of lines.
const textOf = stored => [stored ?? ""].flat().join("").replace(/\r\n?/g, "\n");
