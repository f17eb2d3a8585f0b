// A plotly chart. Plotly is most of a page's weight and of a redraw's time, so it is fetched only
// when a chart first shows, an unchanged chart is left alone, and those in sight are drawn first.
(() => {
  const vaxboard = (window.vaxboard ??= {});
  const h = React.createElement;

  const wanted = new WeakMap(); // by element: its figure and config, as JSON
  const drawnFrames = new WeakMap(); // by plotly's element: the frame of its last figure
  const due = new Set();
  let plotly = null;
  let drawing = false;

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

  // Plotly writes into the figure that it is given, so each drawing has a copy of its own.
  // It is slow to find that a config is the same, so it is given one only the first time.
  function draw(target, plot, width, height) {
    const { figure, config } = JSON.parse(wanted.get(plot));
    const layout = { ...figure.layout, width, height };
    const before = drawnFrames.get(target);
    drawnFrames.set(target, vaxboard.marks.frameOf(figure.data, layout));
    if (before === drawnFrames.get(target)) return vaxboard.marks.move(target, figure.data, layout);
    return Plotly.react(target, figure.data, layout, target.layout ? undefined : config);
  }

  function isInSight(plot) {
    const { top, bottom } = plot.getBoundingClientRect();
    return bottom > 0 && top < innerHeight;
  }

  async function update(plot) {
    if (!due.delete(plot)) return;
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
      for (const plot of inSight.length ? inSight : [...due]) await update(plot);
      await new Promise((resolve) => setTimeout(resolve));
    }
    drawing = false;
  }

  function redraw(plot) {
    due.add(plot);
    plot.setAttribute("aria-busy", true);
    if (!drawing) setTimeout(drawThoseDue);
    drawing = true;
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
        window.Plotly?.purge(plot.firstChild);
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
