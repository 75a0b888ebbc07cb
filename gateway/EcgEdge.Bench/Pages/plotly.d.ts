// The part of plotly.js that the pages use, for checking their scripts.
interface PlotElement extends HTMLElement {
  on(name: "plotly_relayout", listener: (change: Record<string, unknown>) => void): void;
  on(name: "plotly_click", listener: (click: { points: { x: number }[] }) => void): void;
}

declare const Plotly: {
  react(element: HTMLElement, traces: object[], layout: object, config: object): Promise<PlotElement>;
};
