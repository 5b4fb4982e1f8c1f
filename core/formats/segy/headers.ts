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
  timeScalar: at(215, 'int16', 'Time scalar'),
};

export const SAMPLE_FORMATS: Record<number, SampleTypeName | undefined> = {
  1: 'ibm',
  2: 'int32',
  3: 'int16',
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

/** A positive scalar multiplies, a negative one divides, and zero means one. */
export function scaled(value: number, scalar: number): number {
  return scalar < 0 ? value / -scalar : value * (scalar || 1);
}
