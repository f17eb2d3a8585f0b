// A map's shapes: fetching them once, and measuring them. The server has projected them already.
(() => {
  const vaxboard = (window.vaxboard ??= {});
  const fetched = new Map(); // address → shapes, or a promise of them
  const measured = new WeakMap(); // shapes → id → what is known of that area

  // A path is rings of the form "Mx yl dx dy …z".
  function ringsOf(path) {
    return path.split("z").filter(Boolean).map((ring) => {
      const numbers = ring.match(/-?\d+/g).map(Number);
      for (let at = 2; at < numbers.length; at += 1) numbers[at] += numbers[at - 2];
      return numbers;
    });
  }

  function boxOf(numbers) {
    const box = [Infinity, Infinity, -Infinity, -Infinity];
    numbers.forEach((number, at) => {
      box[at % 2] = Math.min(box[at % 2], number);
      box[(at % 2) + 2] = Math.max(box[(at % 2) + 2], number);
    });
    return box;
  }

  const sizeOf = ([left, top, right, bottom]) => Math.max(right - left, bottom - top);

  // The stretches of a level line that are inside the rings.
  function stretches(rings, y) {
    const xs = [];
    for (const ring of rings) {
      for (let at = 0; at < ring.length; at += 2) {
        const [x0, y0, x1, y1] = [0, 1, 2, 3].map((step) => ring[(at + step) % ring.length]);
        if (y0 > y !== y1 > y) xs.push(x0 + ((y - y0) / (y1 - y0)) * (x1 - x0));
      }
    }
    xs.sort((a, b) => a - b);
    return xs.flatMap((x, at) => (at % 2 ? [[xs[at - 1], x]] : []));
  }

  // Where a line of text of this height has the most room inside an area, near its middle.
  function roomFor(height, { path, core: [, top, , bottom] }) {
    const rings = ringsOf(path);
    let best = { width: 0, score: 0 };
    for (const share of [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8]) {
      const y = top + share * (bottom - top);
      const below = stretches(rings, y + height / 2);
      for (const [a, b] of stretches(rings, y - height / 2)) {
        for (const [c, d] of below) {
          const [left, right] = [Math.max(a, c), Math.min(b, d)];
          const score = (right - left) * (1 - Math.abs(share - 0.5));
          if (score > best.score) best = { x: (left + right) / 2, y, width: right - left, score };
        }
      }
    }
    return best;
  }

  // An area's path, its box, and the box of its largest ring. An id may list several shapes.
  function area(shapes, id) {
    if (!measured.has(shapes)) measured.set(shapes, new Map());
    const areas = measured.get(shapes);
    if (!areas.has(id)) {
      const path = id.split(" ").map((each) => shapes.areas[each] ?? "").join("");
      const boxes = ringsOf(path).map(boxOf);
      const box = boxOf(boxes.flat());
      const largest = boxes.reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a), boxes[0]);
      areas.set(id, path && { path, box, core: id.includes(" ") ? box : largest });
    }
    return areas.get(id);
  }

  // `source` is an address, or the number of a layer of the visitor's own outlines. The result is
  // undefined while the shapes are on their way, and null if they cannot be had.
  function useShapes(source) {
    const [, redraw] = React.useReducer((count) => count + 1, 0);
    const own = typeof source === "number";
    React.useEffect(() => {
      if (own) return;
      if (!fetched.get(source)) {
        const arriving = vaxboard.patientFetch(source).then((response) => response?.json()).catch(() => null);
        fetched.set(source, arriving.then((shapes) => fetched.set(source, shapes ?? null)));
      }
      if (fetched.get(source) instanceof Promise) fetched.get(source).then(redraw);
    }, [source, own]);
    if (own) return vaxboard.outlines.shapes(source);
    return fetched.get(source) instanceof Promise ? undefined : fetched.get(source);
  }

  vaxboard.shapes = { area, boxOf, roomFor, sizeOf, useShapes };
})();
