// Hello world in each language, against an empty Node script.
import { emptyNodeJob, fabrisCommand } from "../contestants.mjs";
import { bestTimes, peakMemory, scratchFile } from "../measure.mjs";
import { figure, milliseconds, showProgress, table, target } from "../report.mjs";
import { LANGUAGES } from "../suite.mjs";

const GREETING = "Hello, world!";

const HELLO = {
  fabris: `"${GREETING}\\n" print\n`,
  sabr: `"${GREETING}" putsln\n`,
  stable: `"${GREETING}" 10,\n`,
};

export function startup({ runs = 40, cpu }) {
  showProgress("startup");
  const jobs = [
    { label: "Empty Node script", ...emptyNodeJob() },
    ...Object.entries(LANGUAGES).map(([language, { label, extension }]) => ({
      label: `Hello world in ${label}`,
      command: fabrisCommand(scratchFile(`hello.${extension}`, HELLO[language])),
      expected: GREETING,
    })),
  ];
  const times = bestTimes(jobs, { runs, cpu });
  const [node, ...hellos] = jobs.map((job, index) => ({ ...job, ms: times[index], mb: peakMemory(job) }));
  const slowdown = ({ ms }) => ms / node.ms;
  const extraMemory = ({ mb }) => mb - node.mb;

  const rows = [node, ...hellos].map((each) => [
    each.label,
    `${milliseconds(each.ms)} ms`,
    `${figure(slowdown(each))}×`,
    `${each.mb.toFixed(1)} MB`,
  ]);
  const [slowest, largest] = [slowdown, extraMemory].map((of) => Math.max(...hellos.map(of)));
  return {
    tables: [table([["Program", "Time", "Over Node's", "Peak memory"], ...rows])],
    targets: [
      target("At most 1.3× the empty script's time", `at worst ${figure(slowest)}×`, slowest <= 1.3),
      target("At most 15 MB more peak memory", `at worst ${largest.toFixed(1)} MB`, largest <= 15),
    ],
  };
}
