import assert = require('node:assert/strict');
import unate = require('unate');

const [a, b]: unate.Polynomial[] = new unate.Ring(['a', 'b']).variables();
assert.equal(a.add(b).multiply(a).toString(), 'a*b + a');
