/** What every forward traveltime method writes: tables, isochrons, rays and predicted arrivals. */
import { z } from 'zod';
import { InputError } from '../../data/errors';
import { advanced, listOf, wholeCount } from '../../data/fields';
import { coordinate } from '../../data/grid';
import type {
  Cost,
  CurvesOutput,
  FramesOutput,
  GridOutput,
  Output,
  Quantity,
  Series,
} from '../../data/outputs';
import { AMPLITUDE } from '../../data/outputs';
import { counted } from '../../data/quantities';
import { extent } from '../../data/statistics';
import type { Survey } from '../../data/survey';
import { gatherGrid } from '../../data/survey';
import type { Ray } from '../../traveltime/rays';
import { traceRay } from '../../traveltime/rays';
import type { Position, Shot } from '../../traveltime/space';
import { separation } from '../../traveltime/space';
import type { TimeTable } from '../../traveltime/table';
import { timeAt } from '../../traveltime/table';
import type { Metrics, RunContext } from '../method';
import type { Scenery } from './pictures';
import {
  fieldOutput,
  isochrons,
  onModel,
  rayOverlay,
  rayScene,
  RAY_COLOUR,
  sectionAt,
  surveyPicture,
  thinned,
  TRAVELTIME,
} from './pictures';

const MOST_PICTURED = 6;
const MOST_CURVES = 12;
/** An estimate for writing one table with its picture. */
export const PICTURE_SECONDS = 0.15;

export const arrivalFields = {
  pictured: advanced(listOf(wholeCount).optional(), {
    title: 'Sources to picture',
    description: `By number. They get isochrons, rays and gathers. By default up to ${MOST_PICTURED}, evenly spread.`,
  }),
  rays: advanced(z.number().int().min(0).max(10000).default(30), {
    title: 'Rays',
    description: 'The most that are traced from a pictured source.',
  }),
  tables: advanced(z.boolean().default(true), {
    title: 'Write every table',
    description: "Otherwise only the pictured sources' tables are written.",
  }),
};

export interface ArrivalJob extends Scenery, z.output<z.ZodObject<typeof arrivalFields>> {
  shots: Shot[];
  survey?: Survey;
}

export function picturedShots({ shots, pictured }: Pick<ArrivalJob, 'shots' | 'pictured'>): Shot[] {
  if (!pictured) return thinned(shots, MOST_PICTURED);
  return pictured.map((number) => {
    const shot = shots.find(({ id }) => id === number);
    if (shot) return shot;
    const [first, last] = extent(shots.map(({ id }) => id));
    throw new InputError(`There is no source ${number}. They are numbered from ${first} to ${last}.`, [
      'pictured',
    ]);
  });
}

/** The columns, and then the cells, that say where a station is. */
export function stationColumns(who: string, inSpace: boolean): Quantity[] {
  return ['x', ...(inSpace ? ['y'] : []), 'elevation'].map((name) => ({
    label: `${who} ${name}`,
    unit: 'm',
  }));
}

export function stationCells({ x, y, z }: Position, inSpace: boolean): number[] {
  return [x, ...(inSpace ? [y ?? 0] : []), 0 - z];
}

/** A shot's times against x, or in 3D against distance. */
export function arrivalSeries({ id, source, receivers }: Shot, times: number[], inSpace: boolean): Series {
  const along = receivers.map((point) => (inSpace ? separation(point, source) : point.x));
  const order = along.map((_, r) => r).sort((a, b) => along[a] - along[b]);
  const style = inSpace ? 'points' : 'line';
  return { name: `Source ${id}`, x: order.map((r) => along[r]), y: order.map((r) => 1000 * times[r]), style };
}

export function arrivalCurves(name: string, title: string, series: Series[], inSpace: boolean): CurvesOutput {
  const x = { label: inSpace ? 'Distance from the source' : 'Receiver x', unit: 'm' };
  return { kind: 'curves', name, title, x, y: { label: 'Time', unit: 'ms' }, series };
}

/** Receivers whose distances from a source agree within this share form a ring round it. */
const RING = 0.02;

function isRing({ source, receivers }: Shot): boolean {
  const [near, far] = extent(receivers.map((receiver) => separation(source, receiver)));
  return receivers.length > 2 && far - near < RING * far;
}

function azimuthSeries({ id, source, receivers }: Shot, times: number[]): Series {
  const x = receivers.map(
    ({ x, y = 0 }) => ((Math.atan2(y - (source.y ?? 0), x - source.x) * 180) / Math.PI + 360) % 360,
  );
  return { name: `Source ${id}`, x, y: times.map((time) => 1000 * time), style: 'points' };
}

function markedGather(survey: Survey, index: number, times: number[]): GridOutput {
  const gather = survey.read(index);
  const grid = gatherGrid(gather);
  const line = times.map((time, r) => ({ x: coordinate(grid.x, r), z: time }));
  return {
    kind: 'grid',
    name: `gather-${gather.id}`,
    title: `Shot ${gather.id} and predicted first arrivals`,
    role: 'gather',
    quantity: AMPLITUDE,
    grid,
    overlays: [
      { kind: 'lines', label: 'Predicted', lines: [line.filter(({ z }) => z >= 0)], colour: RAY_COLOUR },
    ],
  };
}

/** For a solver that knows more than its table does. */
export interface TableExtras {
  cost?: Cost;
  atReceivers?: number[];
  rayTo?(receiver: Position): Ray;
}

/** Takes each source's table in turn, and keeps only its receivers' times. */
export class ArrivalReport {
  private readonly pictured: Shot[];
  private readonly inSpace: boolean;
  private readonly predicted: number[][] = [];
  private readonly failures: (string | number)[][] = [];
  private latest = 0;

  constructor(
    private readonly context: RunContext,
    private readonly job: ArrivalJob,
  ) {
    this.pictured = picturedShots(job);
    this.inSpace = Boolean(job.model.y);
  }

  isPictured(index: number): boolean {
    return this.pictured.includes(this.job.shots[index]);
  }

  writesTable(index: number): boolean {
    return this.job.tables || this.isPictured(index);
  }

  tableOutput(index: number, times: ArrayLike<number>, title = 'Traveltime'): GridOutput | FramesOutput {
    const { id, source } = this.job.shots[index];
    const shown = onModel(this.job.model, times);
    const overlays = this.inSpace || !this.isPictured(index) ? [] : [isochrons(shown)];
    const notes = {
      name: `traveltime-${id}`,
      title: `${title}, source ${id}`,
      quantity: TRAVELTIME,
      overlays,
    };
    return fieldOutput(shown, { ...notes, role: 'model' }, source.y);
  }

  async add(index: number, table: TimeTable, { cost, atReceivers, rayTo }: TableExtras = {}): Promise<void> {
    const { context, job } = this;
    const shot = job.shots[index];
    const times = atReceivers ?? shot.receivers.map((receiver) => timeAt(table, receiver));
    this.predicted[index] = times;
    this.latest = Math.max(this.latest, extent(table.times)[1]);
    times.forEach((time, r) => Number.isNaN(time) && this.fail(shot, shot.receivers[r], 'No wave arrives'));
    const output = (): Output => ({ ...this.tableOutput(index, table.times), cost });
    context.preview(() => [output()]);
    if (this.writesTable(index)) await context.output(output());
    if (this.isPictured(index)) await this.picture(index, table, rayTo);
    context.progress(
      (index + 1) / job.shots.length,
      `${index + 1} of ${counted(job.shots.length, 'source')}`,
    );
  }

  async finish(): Promise<Metrics> {
    const { context, inSpace, predicted, failures } = this;
    const { shots } = this.job;
    const columns = [...stationColumns('Source', inSpace), ...stationColumns('Receiver', inSpace)];
    const rows = shots.flatMap(({ source, receivers }, i) =>
      receivers.flatMap((receiver, r) =>
        predicted[i][r] >= 0
          ? [[...stationCells(source, inSpace), ...stationCells(receiver, inSpace), predicted[i][r]]]
          : [],
      ),
    );
    if (rows.length) {
      await context.output({
        kind: 'table',
        name: 'arrivals',
        title: 'Times at the receivers',
        columns: [...columns, { label: 'Time', unit: 's' }],
        rows,
      });
      const rings = inSpace && shots.every(isRing);
      const series = thinned([...shots.keys()], MOST_CURVES).map((i) =>
        (rings ? azimuthSeries : arrivalSeries)(shots[i], predicted[i], inSpace),
      );
      await context.output({
        ...arrivalCurves('arrival-curves', 'Predicted first arrivals', series, inSpace),
        ...(rings && { x: { label: 'Azimuth from +x towards +y', unit: '°' } }),
      });
    }
    if (failures.length) {
      context.warn(`Waves or rays that did not arrive: ${failures.length}. failures.csv lists them.`);
      await context.output({
        kind: 'table',
        name: 'failures',
        title: 'Waves and rays that did not arrive',
        columns: [...columns, { label: 'Fault', unit: '' }],
        rows: failures,
      });
    }
    return {
      sources: shots.length,
      arrivals: rows.length,
      failures: failures.length,
      latestTime: this.latest,
    };
  }

  private fail({ source }: Shot, receiver: Position, fault: string): void {
    this.failures.push([
      ...stationCells(source, this.inSpace),
      ...stationCells(receiver, this.inSpace),
      fault,
    ]);
  }

  private async picture(index: number, table: TimeTable, rayTo?: TableExtras['rayTo']): Promise<void> {
    const { context, job } = this;
    const shot = job.shots[index];
    const reached = shot.receivers.filter((_, r) => this.predicted[index][r] >= 0);
    const rays = thinned(reached, job.rays).map((receiver) => rayTo?.(receiver) ?? traceRay(table, receiver));
    for (const { points, arrived } of rays)
      if (!arrived) this.fail(shot, points[0], 'The ray stops short of the source');
    const paths = rays.map(({ points }) => points);
    const times = onModel(job.model, table.times);
    const fronts = isochrons(sectionAt(times, shot.source.y));
    await context.output({
      ...surveyPicture(
        job,
        [this.inSpace ? { ...shot, receivers: [] } : shot],
        [fronts, ...(this.inSpace ? [] : [rayOverlay(paths)])],
      ),
      name: `isochrons-${shot.id}`,
      title: `${fronts.label}, source ${shot.id}`,
    });
    if (this.inSpace) await context.output(rayScene(times, shot, paths));
    if (job.survey) await context.output(markedGather(job.survey, index, this.predicted[index]));
  }
}
