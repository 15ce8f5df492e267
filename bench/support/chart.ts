const [WIDTH, AXIS, ROW, TOP, PER_DOUBLING] = [900, 700, 20, 64, 44];

/** One line for each comparison, with a dot for each database: how far it is from its target. */
export function chart(rows) {
  const lines = new Map();
  for (const row of rows) {
    const label = `${row.work}, beside ${row.beside.split(":")[0]}`.replaceAll("`", "");
    lines.set(label, [...(lines.get(label) ?? []), row.margin]);
  }
  const x = (margin) =>
    (AXIS + PER_DOUBLING * Math.max(-3, Math.min(Math.log2(margin), 4))).toFixed(1);
  const height = TOP + lines.size * ROW + 8;

  const ticks = [0.125, 0.25, 0.5, 1, 2, 4, 8, 16].map(
    (margin) =>
      `<path d="M${x(margin)} ${TOP - 14}V${height - 8}" stroke="${margin === 1 ? "#1c2026" : "#e3e5e8"}"/>` +
      `<text x="${x(margin)}" y="${TOP - 20}" text-anchor="middle">${margin === 1 ? "target" : margin < 1 ? `1/${1 / margin}` : `${margin}×`}</text>`,
  );
  const marks = [...lines].map(([label, margins], at) => {
    const y = TOP + at * ROW;
    const dots = margins.map(
      (margin) =>
        `<circle cx="${x(margin)}" cy="${y}" r="4.5" fill="${margin >= 1 ? "#2557c7" : "#d9480f"}" fill-opacity=".8"/>`,
    );
    return `<text x="${AXIS - 3.4 * PER_DOUBLING}" y="${y + 4}" text-anchor="end">${label}</text>${dots.join("")}`;
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${height}" font-family="sans-serif" font-size="11" fill="#1c2026">
<rect width="100%" height="100%" fill="#fff"/>
<text x="12" y="22" font-size="14" font-weight="bold">Margin over each target. Right of the line is met; database rows have a dot each.</text>
${[...ticks, ...marks].join("\n")}
</svg>
`;
}
