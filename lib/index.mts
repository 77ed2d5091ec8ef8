// `import` goes through the CommonJS build, so that a process has one copy of each class.

export type * from './index.js';
export {
  batch,
  check,
  convert,
  core,
  equiv,
  generate,
  InputError,
  identify,
  LimitError,
  NetlistBuilder,
  Polynomial,
  Ring,
  reach,
  readNetlist,
  reduce,
  repair,
  report,
  UnateError,
  verify,
  worker,
} from './index.js';
