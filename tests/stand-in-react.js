// Just enough of React for the tests that must run without npm. `tests/browser/react.test.js` has the real one.

export const Fragment = ({ children }) => children;
export const createElement = (type, props) => ({ type, props });
export { createElement as jsx, createElement as jsxs };

const escape = (text) => String(text).replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

function attribute([name, value]) {
  if (["children", "dangerouslySetInnerHTML"].includes(name) || value === undefined) return "";
  return ` ${name === "className" ? "class" : name}="${escape(name === "style" ? JSON.stringify(value) : value)}"`;
}

export function renderToString(node) {
  if (Array.isArray(node)) return node.map(renderToString).join("");
  if (typeof node !== "object" || node === null) return typeof node === "boolean" ? "" : escape(node ?? "");
  const { type, props } = node;
  if (typeof type === "function") return renderToString(type(props));
  const inside = props.dangerouslySetInnerHTML?.__html ?? renderToString(props.children);
  return `<${type}${Object.entries(props).map(attribute).join("")}>${inside}</${type}>`;
}

export { renderToString as renderToStaticMarkup };
export const createRoot = () => "the-browser-half";
export { createRoot as hydrateRoot };
