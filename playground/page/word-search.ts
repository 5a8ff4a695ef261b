/** A word's own name is the best match, then a part of its name, and last its meaning or the title of its group. */
function rankOf(row: HTMLTableRowElement, group: string, query: string): number | undefined {
  const [name, , meaning] = Array.from(row.cells, ({ textContent }) => textContent.toLowerCase());
  const rank = [name === query, name.includes(query), `${group} ${meaning}`.includes(query)].indexOf(true);
  return rank < 0 ? undefined : rank;
}

/** Hides the rows of a word list that do not match, and puts the best first. */
export function showMatchingWords(list: HTMLElement, typed: string): void {
  const query = typed.trim().toLowerCase();
  const sections = [...list.querySelectorAll("section")];
  for (const section of sections) {
    const group = section.querySelector("h2")?.textContent.toLowerCase() ?? "";
    const ranks = [...section.querySelectorAll<HTMLTableRowElement>("tbody tr")].flatMap((row) => {
      const rank = query ? rankOf(row, group, query) : 0;
      row.hidden = rank === undefined;
      row.style.order = String(rank ?? "");
      return rank ?? [];
    });
    section.hidden = query !== "" && ranks.length === 0;
    section.style.order = query && !section.hidden ? String(Math.min(...ranks)) : "";
  }
  const verdict = list.querySelector(".no-match") as HTMLElement;
  verdict.textContent = sections.every(({ hidden }) => hidden) ? `No word matches “${typed.trim()}”.` : "";
  list.classList.toggle("is-searched", query !== "");
  list.scrollTop = 0;
}
