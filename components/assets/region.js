// One region of the page, drawn from the components that the callback sends. As `children`, Dash
// would give each of them a subscription to its store, which none needs and every redraw pays for.
(() => {
  const vaxboard = (window.vaxboard ??= {});
  const h = React.createElement;

  function element(node, index) {
    if (Array.isArray(node)) return h(React.Fragment, { key: index }, node.map(element));
    if (!node?.type) return node;
    const { children, ...props } = node.props;
    const type = node.namespace === "vaxboard" ? vaxboard[node.type] : node.type.toLowerCase();
    // Whatever has a name keeps its element, and so its state, when its neighbours come and go.
    props.key = `${props.key ?? props.id ?? props["data-picture"] ?? index}`;
    return h(type, props, Array.isArray(children) ? children.map(element) : element(children, 0));
  }

  // A fault in one drawing leaves the other regions alone, and the next drawing is tried afresh.
  vaxboard.Region = class extends React.Component {
    state = {};

    static getDerivedStateFromProps = ({ content }, state) => (content === state.content ? null : { content, broken: false });

    static getDerivedStateFromError = () => ({ broken: true });

    render() {
      const { id, label, content } = this.props;
      const apology = h("p", { className: "notice error", role: "alert" }, "This part could not be drawn. Try reloading the page.");
      return h(label ? "nav" : "div", { id, "aria-label": label }, this.state.broken ? apology : element(content, 0));
    }
  };
})();
