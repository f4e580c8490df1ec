export { hitsPlot } from './hits.js';
export { histogramPlot, networkPlot } from './network.js';
export { rayPlot } from './ray.js';
export { residualsPlot } from './residuals.js';
export { seriesPlot } from './series.js';
export { tiltPlot } from './tilt.js';
