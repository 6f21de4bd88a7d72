/** Text made safe to stand in HTML or SVG, between tags or in a quoted attribute. XML has no control characters. */
export function escapeMarkup(text: string): string {
  return text.replace(/[^\P{Cc}\t\n]/gu, " ").replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** An element around `inner`, which is markup already. */
export function tag(name: string, attributes: Record<string, string | number | undefined>, inner = ""): string {
  const written = Object.entries(attributes)
    .map(([key, value]) => value === undefined ? "" : ` ${key}="${escapeMarkup(String(value))}"`);
  return `<${name}${written.join("")}>${inner}</${name}>`;
}
