// Moving a chart's marks while its axes keep still. Plotly's own ways work every setting out afresh,
// which is most of their time, so this writes into its private `calcdata`. That is why its version is
// held, and a browser test compares the result with a fresh drawing.
(() => {
  const vaxboard = (window.vaxboard ??= {});

  // The letter of a trace's values, if they shape nothing but its own marks.
  function freeLetter(trace, layout) {
    const letter = trace.orientation === "h" ? "x" : "y";
    const axis = layout[(trace[`${letter}axis`] ?? letter).replace(letter, `${letter}axis`)];
    const fromZero = !trace.base && !trace.stackgroup && [undefined, "overlay"].includes(layout.barmode);
    return axis?.range && fromZero && trace[letter].every(Number.isFinite) && letter;
  }

  // All of a figure but those values. Two figures with one frame differ only in where their marks are.
  function frameOf(data, layout) {
    const traces = data.map((trace) => {
      const letter = freeLetter(trace, layout);
      if (!letter) return trace;
      const errors = trace[`error_${letter}`];
      return { ...trace, [letter]: trace[letter].length, [`error_${letter}`]: errors && { ...errors, array: null, arrayminus: null } };
    });
    return JSON.stringify([traces, layout]);
  }

  function move(chart, data, layout) {
    data.forEach((trace, index) => {
      const letter = freeLetter(trace, layout);
      if (!letter) return;
      const errors = trace[`error_${letter}`];
      chart.data[index] = trace;
      chart._fullData[index][letter] = trace[letter];
      trace[letter].forEach((value, at) => {
        const point = chart.calcdata[index][at];
        point[letter] = value;
        if (trace.type === "bar") point.s = point.s1 = value;
        if (errors) [point[`${letter}s`], point[`${letter}h`]] = [value - errors.arrayminus[at], value + errors.array[at]];
      });
    });
    for (const module of chart._fullLayout._basePlotModules) module.plot(chart);
  }

  vaxboard.marks = { frameOf, move };
})();
