// A plotly chart. Plotly is most of a page's weight and of a redraw's time, so it is fetched only
// when a chart first shows, an unchanged chart is left alone, and those in sight are drawn first.
(() => {
  const vaxboard = (window.vaxboard ??= {});
  const h = React.createElement;

  const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };

  const wanted = new WeakMap(); // by element: its figure and config, as JSON
  const drawnFrames = new WeakMap(); // by plotly's element: the frame of its last figure
  const due = new Set();
  let plotly = null;
  let drawing = null;

  const nextTask = () => new Promise((resolve) => setTimeout(resolve));

  function fetchPlotly() {
    plotly ??= new Promise((resolve) => {
      const script = Object.assign(document.createElement("script"), { src: document.body.dataset.plotly, onload: resolve });
      script.onerror = () => {
        script.remove();
        plotly = null;
        vaxboard.trouble("The charts could not be fetched. Trying again…");
        setTimeout(() => fetchPlotly().then(() => resolve(vaxboard.trouble(""))), 3000);
      };
      document.head.append(script);
    });
    return plotly;
  }

  // A figure without the values along its axes of fixed range, which shape nothing but their marks.
  function frameOf(data, layout) {
    const traces = data.map((trace) => {
      const rest = { ...trace };
      for (const letter of "xy") {
        const axis = layout[(trace[`${letter}axis`] ?? letter).replace(letter, `${letter}axis`)];
        if (!axis?.range || !trace[letter]?.every(Number.isFinite)) continue;
        rest[letter] = trace[letter].length;
        rest[`error_${letter}`] &&= { ...trace[`error_${letter}`], array: null, arrayminus: null };
      }
      return rest;
    });
    return JSON.stringify([traces, layout]);
  }

  // Plotly writes into the figure that it is given, so each drawing has a copy of its own.
  // It is slow to find that a config is the same, so it is given one only the first time.
  function draw(target, plot, width, height) {
    const { figure, config } = JSON.parse(wanted.get(plot));
    const layout = { ...figure.layout, width, height };
    const before = drawnFrames.get(target);
    drawnFrames.set(target, frameOf(figure.data, layout));
    // An animation of no length is plotly's way to move marks and leave the axes alone.
    if (before === drawnFrames.get(target)) return Plotly.animate(target, { data: figure.data }, AT_ONCE);
    return Plotly.react(target, figure.data, layout, target.layout ? undefined : config);
  }

  function isInSight(plot) {
    const { top, bottom } = plot.getBoundingClientRect();
    return bottom > 0 && top < innerHeight;
  }

  async function update(plot) {
    due.delete(plot);
    try {
      if (plot.clientWidth) await draw(plot.firstChild, plot, plot.clientWidth, plot.clientHeight);
    } catch (error) {
      drawnFrames.delete(plot.firstChild);
      reportError(error); // One chart's fault must not stop the rest.
    }
    plot.setAttribute("aria-busy", due.has(plot));
  }

  // Those in sight are drawn first, and the browser may paint them before the rest are drawn.
  async function drawThoseDue() {
    await fetchPlotly();
    while (due.size) {
      const inSight = [...due].filter(isInSight);
      await Promise.all((inSight.length ? inSight : [...due]).map(update));
      await nextTask();
    }
    drawing = null;
  }

  function redraw(plot) {
    due.add(plot);
    plot.setAttribute("aria-busy", true);
    drawing ??= nextTask().then(drawThoseDue);
  }

  const resizes = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      const drawn = target.firstChild.layout;
      if (drawn?.width !== target.clientWidth || drawn.height !== target.clientHeight) redraw(target);
    }
  });

  vaxboard.Graph = ({ id, className, figure, config }) => {
    const ref = React.useRef();
    const json = React.useMemo(() => JSON.stringify({ figure, config }), [figure, config]);
    React.useLayoutEffect(() => {
      wanted.set(ref.current, json);
      redraw(ref.current);
    }, [json]);
    React.useLayoutEffect(() => {
      const plot = ref.current;
      resizes.observe(plot);
      return () => {
        resizes.unobserve(plot);
        due.delete(plot);
        // Marks that are about to move would find their chart gone.
        Promise.resolve(drawing).then(() => window.Plotly?.purge(plot.firstChild));
      };
    }, []);
    return h("div", { id, className, ref }, h("div"));
  };

  // A still copy of a chart at another size, for an image.
  vaxboard.copyOfGraph = async (plot, width, height) => {
    await fetchPlotly();
    const stage = document.body.appendChild(Object.assign(document.createElement("div"), { className: "offstage" }));
    const target = stage.appendChild(document.createElement("div"));
    try {
      await draw(target, plot, width, height);
      return target.cloneNode(true);
    } finally {
      Plotly.purge(target);
      stage.remove();
    }
  };
})();
