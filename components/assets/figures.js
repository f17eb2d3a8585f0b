// Tables, gauges and the like. They are light, so they show before the charts have loaded.
(() => {
  const vaxboard = (window.vaxboard ??= {});
  const h = React.createElement;

  // A cell is text, or {text, link, sorted, selected, below}.
  function content(cell) {
    if (typeof cell === "string") return [cell];
    return [cell.link ? h("a", cell.link, cell.text) : cell.text, cell.below && h("span", { className: "fine below" }, cell.below)];
  }

  function Grid({ caption, headers, rows, left = 1 }) {
    const side = (column) => (column < left ? "words" : null);
    const head = headers.map((cell, column) =>
      h("th", { key: column, scope: "col", className: side(column), "aria-sort": cell.sorted }, ...content(cell)));
    const cellProps = (column) =>
      column ? { "data-label": headers[column].text ?? headers[column] } : { scope: "row" };
    const body = rows.map((row, index) =>
      h("tr", { key: index, className: row[0].selected ? "selected" : null },
        row.map((cell, column) =>
          h(column ? "td" : "th", { key: column, className: side(column), ...cellProps(column) }, ...content(cell)))));
    const className = headers.length > 3 ? "table wide" : "table";
    return h("div", { className, role: "region", "aria-label": `Table: ${caption}`, tabIndex: 0 },
      h("table", null, h("thead", null, h("tr", null, head)), h("tbody", null, body)));
  }

  // Under a chart, the table is `folded` behind the chart's source, and drawn only once opened.
  vaxboard.Table = (props) => {
    const [open, setOpen] = React.useState(false);
    if (!props.folded) return h(Grid, props);
    return h("div", { className: "chart-foot" },
      h("p", { className: "fine" }, props.folded),
      h("details", { onToggle: ({ target }) => setOpen(target.open) },
        h("summary", null, "Show as a table"), open && h(Grid, props)));
  };

  vaxboard.Gauge = ({ share, figure, unit, good, marks }) => {
    const at = (part, radius) => [120 - radius * Math.cos(Math.PI * part), 118 - radius * Math.sin(Math.PI * part)];
    const arc = (className, part) => h("path", { className, d: `M${at(0, 96)} A96,96 0 0 1 ${at(part, 96)}` });
    const kind = (index) => (index ? "mark second" : "mark");
    return h("div", { className: "dial" },
      h("svg", { viewBox: "0 0 240 126", role: "img", "aria-label": `${figure} ${unit}` },
        arc("track", 1),
        share && arc(good ? "fill good" : "fill", share),
        marks.map((mark, index) => mark.share && h("path", { key: index, className: kind(index), d: `M${at(mark.share, 80)} L${at(mark.share, 112)}` })),
        h("text", { x: 120, y: 98, className: "figure" }, figure),
        h("text", { x: 120, y: 117, className: "unit" }, unit)),
      h("ul", null, marks.map((mark, index) =>
        h("li", { key: index }, h("span", { className: kind(index) }), mark.label, h("strong", null, mark.figure)))));
  };

  vaxboard.Print = () => h("button", { type: "button", className: "button primary", onClick: () => print() }, "Print, or save as PDF");

  vaxboard.Address = ({ query }) => {
    const href = `${location.origin}${location.pathname}${query && "?"}${query}`;
    return h("a", { href, className: "address" }, href);
  };
})();
