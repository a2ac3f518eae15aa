// Chart.js as text, so that a report needs no network and plankiln no dependency on it. esbuild goes by the import
// attribute and Vite by the suffix.
// @ts-expect-error TypeScript knows neither.
import bundle from '../../../node_modules/chart.js/dist/chart.umd.min.js?raw' with { type: 'text' };
// @ts-expect-error As for the bundle.
import ownLicence from '../../../node_modules/chart.js/LICENSE.md?raw' with { type: 'text' };
// @ts-expect-error As for the bundle.
import colourLicence from '../../../node_modules/@kurkle/color/LICENSE?raw' with { type: 'text' };

export const chartJs: string = bundle.replace(/\/\/# sourceMappingURL=.*/, '');

/** The bundle holds both packages. */
export const licences: string = `Chart.js\n\n${ownLicence}\n@kurkle/color\n\n${colourLicence}`;
