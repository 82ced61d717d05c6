// The benchmark's rows, as Markdown.

export function row(work, measured, target, unit) {
  const digits = measured < 10 ? 2 : measured < 100 ? 1 : 0;
  const met = measured <= target ? "yes" : "**no**";
  console.log(`| ${work} | ${measured.toFixed(digits)}${unit} | ≤ ${target}${unit} | ${met} |`);
}
