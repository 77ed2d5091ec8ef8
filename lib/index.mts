// `import` goes through the CommonJS build, so that a process has one copy of each class.

export type * from './index.js';
export {
  batch,
  check,
  convert,
  equiv,
  generate,
  InputError,
  identify,
  LimitError,
  NetlistBuilder,
  Polynomial,
  Ring,
  readNetlist,
  reduce,
  repair,
  report,
  UnateError,
  verify,
  worker,
} from './index.js';
