// Draws each workload's time over that of its JavaScript, as an SVG bar chart.

const ROW = 22;
const LEFT = 110;
const TOP = 34;
const WIDTH_OF_ONE = 220;

function chart(rows) {
  const most = Math.max(2, ...rows.map(({ ratio }) => ratio));
  const [width, height] = [LEFT + most * WIDTH_OF_ONE + 50, TOP + rows.length * ROW + 10].map(Math.ceil);
  const bars = rows.map(({ name, ratio }, index) => {
    const y = TOP + index * ROW;
    const length = Math.round(ratio * WIDTH_OF_ONE);
    return `<text x="${LEFT - 8}" y="${y + 12}" text-anchor="end">${name}</text><rect x="${LEFT}" y="${y}" width="${length}" height="16" fill="#3b74b8"/>`
      + `<text x="${LEFT + 6}" y="${y + 12}" fill="#fff">${ratio.toFixed(2)}</text>`;
  });
  const even = LEFT + WIDTH_OF_ONE;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="12">`,
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    `<text x="${even}" y="18" text-anchor="middle">Time over hand-written JavaScript (the line). Shorter is faster.</text>`,
    ...bars,
    `<line x1="${even}" y1="${TOP - 8}" x2="${even}" y2="${height - 8}" stroke="#222" stroke-dasharray="4 3"/>`,
    "</svg>\n",
  ].join("\n");
}

module.exports = { chart };
