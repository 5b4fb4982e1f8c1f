/** The bytes of SEG-Y's binary and trace headers, counted from 1 as in the standard (SEG, 2017). */
import type { SampleTypeName } from '../sample-types';
import { SAMPLE_TYPES } from '../sample-types';
import type { HeaderValue } from '../trace-file';

export const TEXT_BYTES = 3200;
export const FILE_HEADER_BYTES = 3600;
export const TRACE_HEADER_BYTES = 240;

export interface HeaderField {
  byte: number;
  type: SampleTypeName;
  title: string;
}

const at = (byte: number, type: SampleTypeName, title: string): HeaderField => ({ byte, type, title });

export const BINARY = {
  job: at(3201, 'int32', 'Job number'),
  line: at(3205, 'int32', 'Line number'),
  tracesPerEnsemble: at(3213, 'uint16', 'Traces per ensemble'),
  interval: at(3217, 'uint16', 'Sample interval'),
  samples: at(3221, 'uint16', 'Samples per trace'),
  format: at(3225, 'uint16', 'Sample format'),
  sorting: at(3229, 'int16', 'Trace sorting'),
  units: at(3255, 'int16', 'Units (1 m, 2 ft)'),
  extendedSamples: at(3269, 'uint32', 'Extended samples per trace'),
  extendedInterval: at(3273, 'float64', 'Extended sample interval'),
  byteOrder: at(3297, 'uint32', 'Byte order mark'),
  revision: at(3501, 'uint8', 'Revision'),
  minorRevision: at(3502, 'uint8', 'Minor revision'),
  fixedLength: at(3503, 'int16', 'Fixed trace length'),
  extendedTexts: at(3505, 'int16', 'Extended text headers'),
  // Revision 2.0 gave this count four bytes, and 2.1 the first two of them.
  extraHeaders: at(3507, 'uint16', 'Extra trace headers'),
  surveyType: at(3509, 'uint16', 'Survey type'),
  traces: at(3513, 'uint64', 'Traces in file'),
  firstTrace: at(3521, 'uint64', 'Offset of first trace'),
  trailers: at(3529, 'int32', 'Trailer records'),
};

export const TRACE = {
  sequence: at(1, 'int32', 'Trace in line'),
  sequenceInFile: at(5, 'int32', 'Trace in file'),
  record: at(9, 'int32', 'Field record'),
  channel: at(13, 'int32', 'Channel'),
  sourcePoint: at(17, 'int32', 'Source point'),
  cdp: at(21, 'int32', 'CDP'),
  kind: at(29, 'int16', 'Trace kind'),
  offset: at(37, 'int32', 'Offset'),
  receiverElevation: at(41, 'int32', 'Receiver elevation'),
  sourceElevation: at(45, 'int32', 'Surface elevation at source'),
  sourceDepth: at(49, 'int32', 'Source depth'),
  elevationScalar: at(69, 'int16', 'Elevation scalar'),
  coordinateScalar: at(71, 'int16', 'Coordinate scalar'),
  sourceX: at(73, 'int32', 'Source X'),
  sourceY: at(77, 'int32', 'Source Y'),
  receiverX: at(81, 'int32', 'Receiver X'),
  receiverY: at(85, 'int32', 'Receiver Y'),
  coordinateUnits: at(89, 'int16', 'Coordinate units'),
  delay: at(109, 'int16', 'Recording delay (ms)'),
  samples: at(115, 'uint16', 'Samples'),
  interval: at(117, 'uint16', 'Sample interval'),
  cdpX: at(181, 'int32', 'CDP X'),
  cdpY: at(185, 'int32', 'CDP Y'),
  inline: at(189, 'int32', 'Inline'),
  crossline: at(193, 'int32', 'Crossline'),
  gainMantissa: at(205, 'int32', 'Transduction mantissa'),
  gainExponent: at(209, 'int16', 'Transduction exponent'),
  timeScalar: at(215, 'int16', 'Time scalar'),
};

export type TraceFields = typeof TRACE;

/** Revision 2's trace header extension 1. Where not zero, these replace the standard header's, and take no scalar. */
export const EXTENSION = {
  record: at(257, 'int64', 'Extended field record'),
  receiverElevation: at(273, 'float64', 'Extended receiver elevation'),
  receiverDepth: at(281, 'float64', 'Receiver depth'),
  sourceElevation: at(289, 'float64', 'Extended surface elevation at source'),
  sourceDepth: at(297, 'float64', 'Extended source depth'),
  sourceX: at(337, 'float64', 'Extended source X'),
  sourceY: at(345, 'float64', 'Extended source Y'),
  receiverX: at(353, 'float64', 'Extended receiver X'),
  receiverY: at(361, 'float64', 'Extended receiver Y'),
  offset: at(369, 'float64', 'Extended offset'),
  samples: at(377, 'uint32', 'Extended samples'),
  interval: at(385, 'float64', 'Extended sample interval'),
  extraHeaders: at(397, 'uint16', 'Extra headers of this trace'),
  cdpX: at(401, 'float64', 'Extended CDP X'),
  cdpY: at(409, 'float64', 'Extended CDP Y'),
};

/** Seismic Unix keeps the axes of a grid where SEG-Y has CDP coordinates and line numbers. */
export const SU_AXES = {
  d1: at(181, 'float32', 'd1'),
  f1: at(185, 'float32', 'f1'),
  d2: at(189, 'float32', 'd2'),
  f2: at(193, 'float32', 'f2'),
};

export const SAMPLE_FORMATS: Record<number, SampleTypeName | undefined> = {
  1: 'ibm',
  2: 'int32',
  3: 'int16',
  4: 'gained',
  5: 'float32',
  6: 'float64',
  7: 'int24',
  8: 'int8',
  9: 'int64',
  10: 'uint32',
  11: 'uint16',
  12: 'uint64',
  15: 'uint24',
  16: 'uint8',
};

/** Reads the fields of one header. */
export type Header = (field: HeaderField) => number;

export function headerAt(view: DataView, start: number, littleEndian: boolean): Header {
  return ({ byte, type }) => SAMPLE_TYPES[type].decode(view, start + byte - 1, littleEndian);
}

export function headerValues(header: Header, fields: Record<string, HeaderField>): HeaderValue[] {
  return Object.values(fields).map((field) => ({
    byte: field.byte,
    title: field.title,
    value: header(field),
  }));
}

/** A positive scalar multiplies, a negative one divides, and zero means one. One beyond 10000 is junk. */
export function scaled(value: number, scalar: number): number {
  if (Math.abs(scalar) > 10_000) return value;
  return scalar < 0 ? value / -scalar : value * (scalar || 1);
}
